package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Tuple;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The frames that follow from matching a goal against each of some rows.
 *
 * <p>When one answer is enough, a long scan starts at the row that gave the last one, and wraps around. For example,
 * {@code !(release(W), semver_gt(W, V))} passes each row about once for all values of {@code V}, in any order of rows.
 * One answer is also enough once the rule's head has all its values, as for {@code release(W)} in {@code outdated(V) :-
 * release(V), release(W), semver_gt(W, V)}.
 */
final class Scan<T> implements ChoicePoint {
    /** Gives the frame that follows if a goal with these arguments matches the row, and null otherwise. */
    interface Match<T> {
        @Nullable
        Frame apply(Frame frame, Tuple args, T row);
    }

    private final SolverState state;
    private final List<T> rows;
    private final @Nullable Table growing;
    private final Goal goal;
    private final Frame frame;
    private final Match<T> match;
    private int first;
    private int read;
    private boolean matched;
    private @Nullable Answer onlyAnswer;

    Scan(SolverState state, List<T> rows, @Nullable Table growing, Goal goal, Frame frame, Match<T> match) {
        this.state = state;
        this.rows = rows;
        this.growing = growing;
        this.goal = goal;
        this.frame = frame;
        this.match = match;
    }

    @Override
    public @Nullable Frame next() {
        if (read == 0 && isLong() && frame.table != null) {
            onlyAnswer = onlyAnswer(frame.table);
            if (onlyAnswer != null || frame.table.needsOneAnswer()) {
                first = state.lastWitness.getOrDefault(place(), 0);
            }
        } else if (onlyAnswer != null && frame.table != null && frame.table.contains(onlyAnswer)) {
            rememberWitness();
            return null;
        }
        while (read < rows.size()) {
            state.budget.step(frame.rule);
            Frame next = match.apply(frame, goal.args(), rows.get((first + read++) % rows.size()));
            if (next != null) {
                matched = true;
                state.tracer.decided(goal, next, true);
                return next;
            }
        }
        if (growing != null && !growing.isComplete()) {
            growing.suspend(this);
        } else if (!matched && !state.budget.hasOverflowed()) {
            state.tracer.decided(goal, frame, false);
        }
        return null;
    }

    /** The one answer that any row can lead to. Null if there may be others, or a stuck one, which is an error. */
    private @Nullable Answer onlyAnswer(Table table) {
        Tuple head = frame.rule.head().map(frame);
        return head.firstVariable() < 0 && !state.modes.of(table.predicate, table.call.bound()).mayLeaveDelayed
                ? new Answer(head, List.of(), 0)
                : null;
    }

    /** Whether there are many rows, and no more will come. */
    boolean isLong() {
        return rows.size() > state.thresholds.shortScan() && (growing == null || growing.isComplete());
    }

    /** Notes that the row read last led to an answer. */
    void rememberWitness() {
        state.lastWitness.put(place(), (first + read - 1) % rows.size());
    }

    private List<Object> place() {
        return List.of(frame.rule.predicate(), goal.map(frame));
    }
}
