package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts each variable's occurrences in a clause, to find the variables that one part shares with the rest. */
public final class Occurrences {
    private final Map<String, Integer> counts = new HashMap<>();

    public Occurrences(List<? extends Term> head, Expression body) {
        head.forEach(term -> term.forEachVariable(this::count));
        body.forEachVariable(this::count);
    }

    /** Each occurrence of a variable in an item, from left to right. */
    static List<Term.Variable> variablesOf(Item item) {
        List<Term.Variable> variables = new ArrayList<>();
        if (item instanceof Item.Clause clause) {
            clause.head().forEachVariable(variables::add);
        } else if (item instanceof Item.OperatorClause clause) {
            clause.head().forEachVariable(variables::add);
        }
        Expression body = Calls.bodyOf(item);
        if (body != null) {
            body.forEachVariable(variables::add);
        }
        return variables;
    }

    private void count(Term.Variable variable) {
        counts.merge(variable.name(), 1, Integer::sum);
    }

    public boolean isSingle(Term.Variable variable) {
        return counts.getOrDefault(variable.name(), 0) == 1;
    }

    /** The variables of a part of the clause that also occur outside it, each at its first place inside. */
    public List<Term> sharedBy(Expression part) {
        Map<String, Term.Variable> first = new LinkedHashMap<>();
        part.forEachVariable(variable -> first.putIfAbsent(variable.name(), variable));
        Map<String, Integer> inside = new Occurrences(List.of(), part).counts;
        List<Term> shared = new ArrayList<>();
        first.forEach((name, variable) -> {
            if (inside.getOrDefault(name, 0) < counts.getOrDefault(name, 0)) {
                shared.add(variable);
            }
        });
        return shared;
    }
}
