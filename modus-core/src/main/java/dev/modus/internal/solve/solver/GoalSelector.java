package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Tuple;
import java.util.List;

/**
 * Chooses a frame's next goal, so that the written order decides neither whether a body is solved nor how fast: the
 * soonest {@link Turn}, within that the fewest likely answers, and of equals the first.
 */
final class GoalSelector {
    static final int NONE = -1;

    // Guesses at the number of answers, for where no index can tell.
    private static final int TEST = 2;
    private static final int NARROW_CALL = 8;
    // More than a narrow call, so that the guards of a recursion that may not end are tried before it.
    private static final int RISKY_CALL = 400;
    private static final int OPEN_CALL = 512;
    private static final int GENERATOR = 2048;

    // Past this many goals a mere test is good enough, or a very long body would take quadratic time.
    private static final int LOOK_AHEAD = 32;

    /** When a goal should run. From {@code SPLITS} on, it is handed to the caller if that may yet bind an argument. */
    private enum Turn {
        /** It has its inputs, and binds the rest. */
        NOW,
        /** One rule that lacks an input. Unfolding it costs little, and may bind something. */
        UNFOLDS,
        /** Several rules that lack an input. Each gives an answer with its own waiting goals, and these multiply. */
        SPLITS,
        /** The same, and it may bind nothing. */
        SPLITS_IN_VAIN,
        /** A recursion that lacks an input, and may pile up waiting goals. */
        RECURS,
        /** A recursion that may have endless answers. */
        RECURS_BLINDLY,
        /** A built-in, a negation or an aggregate that lacks an input. */
        NEVER;

        boolean prefersToWait() {
            return compareTo(SPLITS) >= 0;
        }
    }

    private record Price(Turn turn, int answers) {
        static final Price NEVER = new Price(Turn.NEVER, 0);

        boolean isBelow(Price other) {
            return turn == other.turn ? answers < other.answers : turn.compareTo(other.turn) < 0;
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
        Price lowest = Price.NEVER;
        for (int i = 0; i < pending.size(); i++) {
            Price price = price(frame, pending.get(i));
            boolean leftToCaller = frame.patient
                    && price.turn.prefersToWait()
                    && price.isBelow(lowest)
                    && Waiting.callerMayBind(frame, pending.get(i));
            if (price.isBelow(lowest) && !leftToCaller) {
                best = i;
                lowest = price;
            }
            if (lowest.turn == Turn.NOW && lowest.answers <= (i < LOOK_AHEAD ? 1 : TEST)) {
                break;
            }
        }
        return best;
    }

    boolean lacksInput(Frame frame, Goal goal) {
        return price(frame, goal).turn != Turn.NOW;
    }

    private Price price(Frame frame, Goal goal) {
        Relation relation = goal.relation();
        Tuple args = goal.args().map(frame);
        if (relation instanceof Predicate predicate) {
            return predicate.isTable()
                    ? new Price(Turn.NOW, predicate.candidates(args).size())
                    : priceOfCall(predicate, args);
        } else if (!relation.isReady(args)
                && !(relation instanceof Relation.Format format && FormatStrings.cannotFit(format, args))) {
            return Price.NEVER;
        } else if (relation instanceof Relation.Survey survey) {
            return new Price(Turn.NOW, survey.predicate().mayDiverge() ? RISKY_CALL : TEST);
        }
        boolean branches = relation instanceof Relation.Computed computed
                && computed.builtin().many()
                && args.firstVariable() >= 0;
        return new Price(Turn.NOW, branches ? GENERATOR : 0);
    }

    private Price priceOfCall(Predicate predicate, Tuple args) {
        boolean ground = args.firstVariable() < 0;
        int answers = ground ? TEST : args.bound() != 0 ? NARROW_CALL : OPEN_CALL;
        Turn turn = ground ? Turn.NOW : turnOfOpenCall(predicate, args);
        if (turn == Turn.NOW && predicate.mayDiverge()) {
            answers = RISKY_CALL + (predicate.isRecursive() ? 1 : 0);
        }
        return new Price(turn, answers);
    }

    private Turn turnOfOpenCall(Predicate predicate, Tuple args) {
        ModeAnalysis.Mode mode = modes.of(predicate, args.bound());
        if (mode.bindsAll() && !mode.blind) {
            return Turn.NOW;
        } else if (predicate.isRecursive()) {
            return mode.blind || predicate.mayDiverge() ? Turn.RECURS_BLINDLY : Turn.RECURS;
        } else if (predicate.candidates(args).size() < 2) {
            return Turn.UNFOLDS;
        }
        return mode.bindsAny() ? Turn.SPLITS : Turn.SPLITS_IN_VAIN;
    }
}
