package dev.modus.internal.solve.logic;

import java.util.List;

/** Names the rule that a message blames. The query is compiled as a rule too, but the user did not write it as one. */
public final class Culprits {
    /** The name of the query's predicate, which no file can define. */
    static final String QUERY = "the query";

    private Culprits() {}

    /** Gives {@code rule `app`} or {@code the query}. */
    public static String describe(String name) {
        return name.equals(QUERY) ? name : "rule `" + name + "`";
    }

    /** The rule to blame for the work on this one. A query with one call only passes on what that call's rules make. */
    public static Rule of(Rule rule) {
        Rule blamed = rule;
        while (blamed.predicate().name().equals(QUERY)
                && blamed.calls().size() == 1
                && blamed.goals().stream()
                        .noneMatch(goal -> goal.relation() instanceof Relation.Computed computed
                                && computed.builtin().many())) {
            List<Rule> rules = blamed.calls().get(0).predicate().rules().stream()
                    .filter(each -> !each.isFact())
                    .toList();
            if (rules.isEmpty()) {
                break;
            }
            blamed = rules.get(rules.size() - 1);
        }
        return blamed;
    }
}
