package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Tuple;
import java.util.List;

/**
 * Guesses a frame's next goal from the rules and the facts alone, so that the written order never decides whether a body
 * is solved. The goal with the best {@link Priority} wins. Among those, the one with the fewest likely answers wins, and
 * then the one written first. {@link JoinOrder} checks the guess where a wrong one would cost much.
 */
final class GoalSelector {
    static final int NONE = -1;

    // These are guesses at a goal's number of answers, used where no index can tell.
    private static final int TEST = 2;
    private static final int NARROW_CALL = 8;
    // A recursion that may not end counts as more than a narrow call, so that its guards are tried first.
    private static final int RISKY_CALL = 400;
    private static final int OPEN_CALL = 512;
    private static final int GENERATOR = 2048;

    // After this many goals the selector settles for any test. Otherwise a very long body would take quadratic time.
    private static final int LOOK_AHEAD = 32;

    /**
     * How soon a goal should run. From {@code SPLITS} on, a goal is delayed if the caller may still bind an argument.
     */
    private enum Priority {
        /** The goal has its inputs, and binds its other arguments. */
        NOW,
        /** The call lacks an input and matches one rule. Unfolding that costs little, and may bind something. */
        UNFOLDS,
        /**
         * The call lacks an input and matches several rules. Each gives an answer with delayed goals, and these
         * multiply.
         */
        SPLITS,
        /** The call is like {@code SPLITS}, and may not even bind anything. */
        SPLITS_WITHOUT_BINDING,
        /** The call is a recursion that lacks an input, so it may pile up delayed goals. */
        RECURS,
        /** The call is a recursion that may have endlessly many answers. */
        RECURS_UNGUARDED,
        /** The goal is a built-in, a negation or an aggregate that lacks an input, so it cannot run yet. */
        NEVER;

        boolean prefersDelay() {
            return compareTo(SPLITS) >= 0;
        }
    }

    private record Estimate(Priority priority, int answers) {
        static final Estimate NEVER = new Estimate(Priority.NEVER, 0);

        boolean isBelow(Estimate other) {
            return priority == other.priority ? answers < other.answers : priority.compareTo(other.priority) < 0;
        }
    }

    private final ModeAnalysis modes;

    GoalSelector(ModeAnalysis modes) {
        this.modes = modes;
    }

    /** The index of the goal to prove next, or {@link #NONE} when all that remain must wait. */
    int next(Frame frame) {
        List<Goal> pending = frame.pending();
        int best = NONE;
        Estimate lowest = Estimate.NEVER;
        for (int i = 0; i < pending.size(); i++) {
            Estimate estimate = estimate(frame, pending.get(i));
            boolean leftToCaller = frame.mayDelay
                    && estimate.priority.prefersDelay()
                    && estimate.isBelow(lowest)
                    && DelayedGoals.callerMayBind(frame, pending.get(i));
            if (estimate.isBelow(lowest) && !leftToCaller) {
                best = i;
                lowest = estimate;
            }
            if (lowest.priority == Priority.NOW && lowest.answers <= (i < LOOK_AHEAD ? 1 : TEST)) {
                break;
            }
        }
        return best;
    }

    boolean lacksInput(Frame frame, Goal goal) {
        return estimate(frame, goal).priority != Priority.NOW;
    }

    /** Whether the goal is a call that lacks an input and may give several answers with delayed goals. */
    boolean splits(Frame frame, Goal goal) {
        return goal.relation() instanceof Predicate
                && estimate(frame, goal).priority.prefersDelay();
    }

    private Estimate estimate(Frame frame, Goal goal) {
        Relation relation = goal.relation();
        Tuple args = goal.args().map(frame);
        if (relation instanceof Predicate predicate) {
            return predicate.isTable()
                    ? new Estimate(Priority.NOW, predicate.candidates(args).size())
                    : estimateCall(predicate, args);
        } else if (!relation.isReady(args)
                && !(relation instanceof Relation.Format format && FormatStrings.cannotFit(format, args))) {
            return Estimate.NEVER;
        } else if (relation instanceof Relation.Subquery subquery) {
            return new Estimate(Priority.NOW, subquery.predicate().mayDiverge() ? RISKY_CALL : TEST);
        }
        boolean branches = relation instanceof Relation.Computed computed
                && computed.builtin().many()
                && args.firstVariable() >= 0;
        return new Estimate(Priority.NOW, branches ? GENERATOR : 0);
    }

    private Estimate estimateCall(Predicate predicate, Tuple args) {
        boolean ground = args.firstVariable() < 0;
        int answers = ground ? TEST : args.bound() != 0 ? NARROW_CALL : OPEN_CALL;
        Priority priority = ground ? Priority.NOW : priorityOfOpenCall(predicate, args);
        if (priority == Priority.NOW && predicate.mayDiverge()) {
            answers = RISKY_CALL + (predicate.isRecursive() ? 1 : 0);
        }
        return new Estimate(priority, answers);
    }

    private Priority priorityOfOpenCall(Predicate predicate, Tuple args) {
        ModeAnalysis.Mode mode = modes.of(predicate, args.bound());
        if (mode.bindsAll() && !mode.unguarded) {
            return Priority.NOW;
        } else if (predicate.isRecursive()) {
            return mode.unguarded || predicate.mayDiverge() ? Priority.RECURS_UNGUARDED : Priority.RECURS;
        } else if (predicate.candidates(args).size() < 2) {
            return Priority.UNFOLDS;
        }
        return mode.bindsAny() ? Priority.SPLITS : Priority.SPLITS_WITHOUT_BINDING;
    }
}
