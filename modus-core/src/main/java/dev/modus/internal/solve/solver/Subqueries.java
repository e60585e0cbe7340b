package dev.modus.internal.solve.solver;

import dev.modus.internal.lang.builtin.Aggregates;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.util.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Decides negations, aggregates and {@code ::each}, once the table of the goal inside is complete. */
final class Subqueries {
    private record Aggregation(Relation.Aggregate aggregate, Tuple inputs) {}

    private final Budget budget;
    // Without these results, `release(V), release(W)::newest(W, V)` would compare all rows again for each V.
    private final Map<Aggregation, Optional<String>> results = new HashMap<>();

    Subqueries(Budget budget) {
        this.budget = budget;
    }

    /** Whether the goal holds. It binds an aggregate's result in the frame. */
    boolean holds(Relation.Subquery subquery, Goal goal, Table table, Frame frame) {
        Tuple args = goal.args().map(frame);
        Tuple call = subquery.call(args);
        if (!table.isCompleteAndGround() && passesOnUndecided(table.answers(), goal, frame)) {
            return true;
        }
        if (!(subquery instanceof Relation.Aggregate aggregate)) {
            return subquery instanceof Relation.Each || table.matching(call).isEmpty();
        }
        Tuple inputs = args.slice(0, args.size() - 1);
        Aggregation aggregation = new Aggregation(aggregate, inputs);
        Optional<String> result = results.get(aggregation);
        if (result == null) {
            result = Optional.ofNullable(compute(aggregation, table.matching(call), goal));
            if (!budget.hasOverflowed()) {
                results.put(aggregation, result);
            }
        }
        return result.isPresent() && frame.unify(args.get(inputs.size()), new Arg.Value(result.get()));
    }

    /**
     * An answer with delayed goals is neither true nor false, and one with an unbound value cannot be collected. The
     * frame then takes over a goal that waits, which becomes its error.
     */
    private static boolean passesOnUndecided(List<Answer> answers, Goal goal, Frame frame) {
        for (Answer answer : answers) {
            if (!answer.delayed().isEmpty()) {
                frame.adopt(answer.delayed(), answer.slots());
                return true;
            }
        }
        for (Answer answer : answers) {
            int unbound = answer.args().firstVariable();
            if (unbound >= 0) {
                Expression syntax = goal.origin().syntax();
                Term collected = syntax.terms().get(0);
                Term open = collected instanceof Term.ListOf list
                        ? list.items().get(unbound - goal.args().size())
                        : collected;
                Goal.Origin origin =
                        new Goal.Origin(syntax, List.of(open), goal.origin().rule());
                frame.adopt(List.of(new Goal(Relation.Primitive.BOUND, Tuple.free(1), origin)), 1);
                return true;
            }
        }
        return false;
    }

    /** Returns null if the aggregate has no result, or if that would be an overflow. */
    private @Nullable String compute(Aggregation aggregation, List<Answer> answers, Goal goal) {
        SortedSet<String> values = new TreeSet<>(Text::compare);
        for (Answer answer : answers) {
            values.add(last(answer.args()));
        }
        Relation.Aggregator aggregator = aggregation.aggregate.aggregator();
        try {
            return switch (aggregator) {
                case COUNT -> Integer.toString(values.size());
                case JOIN -> join(values, last(aggregation.inputs), goal);
                case SUM -> Aggregates.sum(values);
                case MAX -> Aggregates.extremeNumber(values, true);
                case MIN -> Aggregates.extremeNumber(values, false);
                case NEWEST -> Aggregates.extremeVersion(values, true);
                case OLDEST -> Aggregates.extremeVersion(values, false);
            };
        } catch (IllegalArgumentException e) {
            throw GoalEvaluator.failure("::" + aggregator.name().toLowerCase(Locale.ROOT), goal, e);
        }
    }

    private @Nullable String join(SortedSet<String> values, String separator, Goal goal) {
        long length = values.stream()
                .mapToLong(value -> (long) value.length() + separator.length())
                .sum();
        return budget.admitText(length, goal) ? String.join(separator, values) : null;
    }

    private static String last(Tuple values) {
        return Objects.requireNonNull(values.text(values.size() - 1));
    }
}
