package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Infers the kind of every predicate name, as the least kind that its clauses allow. {@link KindChecker} then reports
 * the clauses that do not fit.
 */
public final class Kinds {
    private final Vocabulary vocabulary;
    private final @Nullable Kinds outer;
    private final Map<String, Kind> kinds = new HashMap<>();

    /** Infers the kinds of expanded clauses, which may call those of {@code outer}. */
    public Kinds(Vocabulary vocabulary, @Nullable Kinds outer, List<Item.Clause> clauses) {
        this.vocabulary = vocabulary;
        this.outer = outer;
        Map<String, List<String>> callers = new HashMap<>();
        for (Item.Clause clause : clauses) {
            String name = clause.head().name();
            Kind own = clause.isFact()
                    ? Kind.LOGIC
                    : of(clause.body(), callee -> {
                        callers.computeIfAbsent(callee, first -> new ArrayList<>())
                                .add(name);
                        return ofName(callee);
                    });
            kinds.merge(name, own, Kind::join);
        }
        for (Deque<String> raised = new ArrayDeque<>(kinds.keySet()); !raised.isEmpty(); ) {
            String callee = raised.pop();
            for (String caller : callers.getOrDefault(callee, List.of())) {
                if (ofName(callee).compareTo(ofName(caller)) > 0) {
                    kinds.put(caller, ofName(callee));
                    raised.push(caller);
                }
            }
        }
    }

    public Kind ofName(String name) {
        Kind kind = kinds.get(name);
        return kind != null ? kind : outer == null ? Kind.LOGIC : outer.ofName(name);
    }

    public Kind of(Expression expression) {
        return of(expression, this::ofName);
    }

    private Kind of(Expression expression, Function<String, Kind> callees) {
        return switch (expression.type()) {
            case LITERAL -> ofLiteral((Literal) expression, callees);
            case APPLY -> resultOf(vocabulary.operation(((Expression.Apply) expression).operator(), true));
            case EQUALITY, NOT -> Kind.LOGIC;
            case AND, OR, CONDITIONAL, EXPANSION -> {
                Kind kind = Kind.LOGIC;
                for (Expression child : expression.children()) {
                    kind = kind.join(of(child, callees));
                }
                yield kind;
            }
        };
    }

    private Kind ofLiteral(Literal literal, Function<String, Kind> callees) {
        if (vocabulary.defines(literal)) {
            return callees.apply(literal.name());
        }
        Operation step = vocabulary.operation(literal, false);
        return vocabulary.builtin(literal) != null ? Kind.LOGIC : step == null ? Kind.UNKNOWN : step.kindAsStep();
    }

    private static Kind resultOf(@Nullable Operation operation) {
        return operation == null ? Kind.UNKNOWN : operation.result();
    }
}
