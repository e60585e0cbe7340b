package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.util.Graphs;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Refuses operators that use themselves, since unfolding them would never end. */
public final class OperatorCycles {
    private OperatorCycles() {}

    public static void check(List<Item.OperatorClause> clauses, Consumer<Diagnostic> errors) {
        Map<String, List<Literal>> uses = new LinkedHashMap<>();
        for (Item.OperatorClause clause : clauses) {
            collect(clause.body(), uses.computeIfAbsent(clause.head().signature(), signature -> new ArrayList<>()));
        }
        for (List<String> component : Graphs.components(
                uses.keySet(),
                user -> uses.getOrDefault(user, List.of()).stream()
                        .map(Literal::signature)
                        .toList())) {
            List<Literal> cycle = component.stream()
                    .flatMap(user -> uses.getOrDefault(user, List.of()).stream())
                    .filter(use -> component.contains(use.signature()))
                    .toList();
            if (!cycle.isEmpty()) {
                Diagnostic error = Diagnostic.error(
                                cycle.get(0).span(), "operator `" + cycle.get(0).name() + "` uses itself")
                        .withHelp("an operator may not recur; a rule may");
                for (Literal link : cycle.subList(1, cycle.size())) {
                    error = error.withNote(link.span(), "through `::" + link.name() + "`");
                }
                errors.accept(error);
            }
        }
    }

    private static void collect(Expression expression, List<Literal> uses) {
        if (expression instanceof Expression.Apply apply) {
            uses.add(apply.operator());
        }
        expression.children().forEach(child -> collect(child, uses));
    }
}
