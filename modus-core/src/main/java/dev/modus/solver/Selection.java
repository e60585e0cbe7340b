package dev.modus.solver;

import dev.modus.logic.Arg;
import dev.modus.logic.Goal;
import dev.modus.logic.Predicate;
import dev.modus.logic.Relation;
import dev.modus.logic.Relation.Primitive;
import dev.modus.logic.Tuple;
import java.util.List;

/**
 * Chooses a frame's next goal, so that the written order decides neither whether a body is solved nor how fast. Each
 * goal is priced by how many ways it is likely to go on; the cheapest is taken, and of equals the first.
 */
final class Selection {
    static final int NONE = -1;

    private static final int CERTAIN = 0;
    private static final int TEST = 2;
    private static final int NARROW_CALL = 8;
    private static final int RISKY_CALL = 400;
    private static final int OPEN_CALL = 512;
    // A call that lacks an input still runs: it may bind something, and it hands back the goals that have to wait.
    private static final int NARROW_EARLY_CALL = 1024;
    private static final int GENERATOR = 2048;
    private static final int OPEN_EARLY_CALL = Integer.MAX_VALUE - 3;
    // A recursion that lacks an input may have endless answers, so it is the last resort.
    private static final int EARLY_RECURSION = Integer.MAX_VALUE - 2;
    private static final int NOT_READY = Integer.MAX_VALUE;

    // A mere test is good enough once this many goals have been priced, or a very long body would take quadratic time.
    private static final int LOOK_AHEAD = 32;

    private Selection() {}

    /** The index of the goal to prove next, or {@link #NONE} when all that remain must wait. */
    static int next(Frame frame) {
        List<Goal> pending = frame.pending();
        int best = NONE;
        int bestPrice = NOT_READY;
        for (int i = 0; i < pending.size() && bestPrice > (i < LOOK_AHEAD ? 1 : TEST); i++) {
            int price = price(frame, pending.get(i));
            if (price < bestPrice
                    && !(frame.patient && isLastResort(price) && Waiting.callerMayBind(frame, pending.get(i)))) {
                best = i;
                bestPrice = price;
            }
        }
        return best;
    }

    static boolean isReady(Frame frame, Goal goal) {
        return price(frame, goal) != NOT_READY;
    }

    static boolean isLastResort(Frame frame, Goal goal) {
        return isLastResort(price(frame, goal));
    }

    private static boolean isLastResort(int price) {
        return price >= EARLY_RECURSION;
    }

    private static int price(Frame frame, Goal goal) {
        Relation relation = goal.relation();
        Tuple args = goal.args();
        if (relation instanceof Predicate predicate) {
            return priceOfCall(predicate, args.map(frame));
        } else if (relation instanceof Relation.Computed computed) {
            long bound = args.map(frame).bound();
            boolean branches = computed.builtin().many() && Long.bitCount(bound) < args.size();
            return !computed.builtin().isReady(bound) ? NOT_READY : branches ? GENERATOR : CERTAIN;
        } else if (relation instanceof Relation.Format format) {
            return Formats.isReady(format, args.map(frame)) ? CERTAIN : NOT_READY;
        } else if (relation instanceof Relation.Survey survey) {
            int price = survey.predicate().mayDiverge() ? RISKY_CALL : TEST;
            return allBound(frame, args, survey.inputs(args.size())) ? price : NOT_READY;
        }
        return relation == Primitive.EQUAL || allBound(frame, args, args.size()) ? CERTAIN : NOT_READY;
    }

    private static int priceOfCall(Predicate predicate, Tuple args) {
        if (predicate.isTable()) {
            return predicate.candidates(args).size();
        }
        int bound = 0;
        boolean lacksInput = false;
        for (int i = 0; i < args.size(); i++) {
            if (args.get(i) instanceof Arg.Value) {
                bound++;
            } else {
                lacksInput |= !predicate.supplies(i);
            }
        }
        if (lacksInput && predicate.isRecursive()) {
            return EARLY_RECURSION + (predicate.mayDiverge() ? 1 : 0);
        } else if (lacksInput) {
            return bound > 0 ? NARROW_EARLY_CALL : OPEN_EARLY_CALL;
        } else if (predicate.mayDiverge()) {
            return RISKY_CALL + (predicate.isRecursive() ? 1 : 0);
        }
        return bound == args.size() ? TEST : bound > 0 ? NARROW_CALL : OPEN_CALL;
    }

    private static boolean allBound(Frame frame, Tuple args, int count) {
        for (int i = 0; i < count; i++) {
            if (frame.apply(args.get(i)) instanceof Arg.Slot) {
                return false;
            }
        }
        return true;
    }
}
