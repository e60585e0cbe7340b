package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Renumbering;
import dev.modus.internal.solve.logic.Tuple;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Learns about a goal by running it for a limited number of steps. A trial that ends leaves its table for the search to
 * use. One that does not is abandoned, and is repeated only with several times the steps, so little work is lost.
 */
final class Trials {
    static final int UNKNOWN = Integer.MAX_VALUE;
    static final int GROWTH = 4;

    /** What is known of a goal that has no table to say it. */
    private static final class History {
        long savedSteps;
        long failedWithin;
        int answers = UNKNOWN;
    }

    private final SolverState state;
    private final Map<List<?>, History> histories = new HashMap<>();

    Trials(SolverState state) {
        this.state = state;
    }

    /**
     * Counts the answers of a built-in, or of a call into a lower stratum. Returns {@link #UNKNOWN} if that takes more
     * than these steps, together with those that were offered for the same call before and not used.
     */
    int count(Goal goal, Frame frame, long steps) {
        return count(List.of(goal.relation(), frame.call(goal.args())), steps, () -> run(goal, frame));
    }

    /** Counts the ways to prove several goals together, likewise. */
    int count(List<Goal> goals, Frame frame, long steps) {
        Renumbering numbering = new Renumbering(frame);
        return count(goals.stream().map(goal -> goal.map(numbering)).toList(), steps, () -> {
            try (Search search = new Search(state, frame.detached(goals), false)) {
                return countAll(search::next);
            }
        });
    }

    private int count(List<?> key, long steps, Supplier<@Nullable Integer> counting) {
        History history = histories.getOrDefault(key, new History());
        history.savedSteps += steps;
        long allowance = history.savedSteps;
        if (history.answers != UNKNOWN
                || allowance < GROWTH * history.failedWithin
                || !state.budget.affordsTrial(allowance)) {
            return history.answers;
        }
        Integer answers = state.budget.trial(allowance, counting);
        if (answers == null) {
            history.failedWithin = allowance;
            history.savedSteps = 0;
        } else {
            history.answers = answers;
        }
        if (history.answers > state.thresholds.fewAnswers()) {
            histories.put(key, history);
        }
        return history.answers;
    }

    private @Nullable Integer run(Goal goal, Frame frame) {
        if (goal.relation() instanceof Relation.Computed computed) {
            return countAll(state.budget.polled(state.evaluator.enumerate(computed.builtin(), goal, frame)));
        }
        Tuple call = frame.call(goal.args());
        Table table = Search.complete(state, (Predicate) goal.relation(), call, goal, frame);
        return table != null && table.isCompleteAndGround()
                ? table.candidates(call).size()
                : null;
    }

    private @Nullable Integer countAll(ChoicePoint rows) {
        int count = 0;
        while (!state.budget.mustPause() && rows.next() != null) {
            count++;
        }
        return state.budget.mustPause() ? null : count;
    }

    /**
     * Tries the open call of a predicate once its bound calls have cost much. If that ends, it answers all further
     * calls. This helps a rule that reads all its data for each call, and a recursion whose bound calls never end, as
     * when {@code fib("6", F)} counts down past zero.
     */
    void considerOpenCall(Predicate callee, Goal goal, Frame caller) {
        PredicateTables known = state.tablesOf(callee);
        Thresholds thresholds = state.thresholds;
        boolean costly = callee.isRecursive()
                ? callee.mayDiverge() && callee.role() == Predicate.Role.NAMED
                : known.steps >= thresholds.stepsPerBoundCall() * known.calls;
        if (!costly
                || known.calls < thresholds.boundCalls()
                || known.steps < Math.max(known.stepsBeforeTrial, thresholds.stepsOfBoundCalls())) {
            return;
        }
        known.stepsBeforeTrial = GROWTH * known.steps;
        ModeAnalysis.Mode open = state.modes.of(callee, 0);
        if (open.bindsAll() && !open.mayLeaveDelayed && state.budget.affordsTrial(known.steps)) {
            // The trial has tables of its own, because it must not read those that the search is still filling.
            SolverState apart = state.bottomUpIn(callee.stratum());
            known.open = state.budget.trial(known.steps, () -> {
                Table table = Search.complete(apart, callee, Tuple.free(callee.arity()), goal, caller);
                return table != null && table.isCompleteAndGround() ? table : null;
            });
        }
    }
}
