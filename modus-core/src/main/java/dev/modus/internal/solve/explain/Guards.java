package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.source.Spans;
import dev.modus.source.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises the helper predicate that an if and its else became. */
final class Guards {
    private Guards() {}

    /** The place of the condition, which is the only text that both rules hold; null for any other predicate. */
    static @Nullable Span conditionOf(Predicate predicate) {
        List<Rule> rules = predicate.rules();
        if (predicate.role() == Predicate.Role.HELPER && rules.size() == 2) {
            for (Goal goal : rules.get(1).goals()) {
                boolean isStep = goal.relation() == Relation.Primitive.BOUND
                        || (goal.relation() instanceof Predicate callee && callee.kind() != Kind.LOGIC);
                if (!isStep && Spans.overlap(goal.span(), rules.get(0).span())) {
                    return goal.span();
                }
            }
        }
        return null;
    }

    /** Whether a goal of a rule is the condition of an if, a part of it, or its negation. */
    static boolean isCondition(Rule rule, Goal goal) {
        Span condition = conditionOf(rule.predicate());
        // The rest of a chain has the place of the whole chain, which goes on past the first arm.
        return condition != null
                && Spans.overlap(condition, goal.span())
                && goal.span().end() <= rule.predicate().rules().get(0).span().end();
    }
}
