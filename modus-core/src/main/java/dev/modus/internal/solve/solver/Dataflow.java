package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Tuple;
import java.util.BitSet;
import java.util.List;

/** Follows the values that one goal of a frame binds through the other goals. */
final class Dataflow {
    private static final Arg SOME_VALUE = new Arg.Value("");

    private Dataflow() {}

    /** The indexes of the pending goals that can run on values which come, directly or not, from the goal at {@code start}. */
    static BitSet reachedFrom(int start, Frame frame, ModeAnalysis modes) {
        List<Goal> pending = frame.pending();
        BitSet bound = frame.unbound(pending.get(start).args());
        BitSet reached = new BitSet();
        reached.set(start);
        for (int known = 0; known < bound.cardinality(); ) {
            known = bound.cardinality();
            for (int i = reached.nextClearBit(0); i < pending.size(); i = reached.nextClearBit(i + 1)) {
                Goal goal = pending.get(i);
                BitSet variables = frame.unbound(goal.args());
                if (variables.intersects(bound) && bindsAll(goal, frame, bound, modes)) {
                    reached.set(i);
                    bound.or(variables);
                }
            }
        }
        return reached;
    }

    private static boolean bindsAll(Goal goal, Frame frame, BitSet bound, ModeAnalysis modes) {
        Tuple args = goal.args()
                .map(frame)
                .map(arg -> arg instanceof Arg.Slot slot && bound.get(slot.index()) ? SOME_VALUE : arg);
        return goal.relation() instanceof Predicate callee
                ? callee.isTable() || modes.of(callee, args.bound()).bindsAll()
                : goal.relation().isReady(args);
    }
}
