package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Renumbering;
import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Handles the goals that still lack an input when a frame has nothing else to run. If such a goal is linked to a
 * variable of the head, the caller may still bind its input. Otherwise it can never run, which is an error.
 */
final class DelayedGoals {
    private DelayedGoals() {}

    /**
     * Turns a finished frame into an answer. Of the goals that can never run, it keeps only one, for the error message.
     */
    static Answer answerOf(Frame frame) {
        Renumbering numbering = new Renumbering(frame);
        Tuple args = frame.rule.head().map(numbering);
        if (frame.pending().isEmpty()) {
            return new Answer(args, List.of(), numbering.count());
        }
        BitSet reachable = reachableFromHead(frame);
        List<Goal> kept = new ArrayList<>();
        List<Goal> unrunnable = new ArrayList<>();
        for (Goal goal : frame.pending()) {
            (frame.unbound(goal.args()).intersects(reachable) ? kept : unrunnable).add(goal.map(frame));
        }
        if (!unrunnable.isEmpty()) {
            kept.add(rootCause(unrunnable));
        }
        // The goals are sorted and repeats are dropped, so that a recursion soon stops finding new answers.
        kept.sort(Comparator.comparingInt(goal -> goal.span().start()));
        Set<Goal> delayed = new LinkedHashSet<>();
        for (Goal goal : kept) {
            delayed.add(goal.map(numbering));
        }
        return new Answer(args, List.copyOf(delayed), numbering.count());
    }

    static boolean callerMayBind(Frame frame, Goal goal) {
        return frame.unbound(goal.args()).intersects(reachableFromHead(frame));
    }

    /**
     * Picks the goal to blame in an error: the first whose missing input is not another goal's output. Of {@code
     * run(R)} and {@code number_add(A, "1", R)}, it is the second, because {@code A} is what the user forgot.
     */
    static Goal rootCause(List<Goal> goals) {
        Map<Arg, Set<Goal>> producers = new HashMap<>();
        for (Goal goal : goals) {
            goal.relation().outputs(goal.args()).stream()
                    .forEach(position -> producers
                            .computeIfAbsent(goal.args().get(position), first -> new HashSet<>())
                            .add(goal));
        }
        for (Goal goal : goals) {
            Arg missing = goal.args().get(missingInput(goal));
            if (producers.getOrDefault(missing, Set.of()).stream().allMatch(goal::equals)) {
                return goal;
            }
        }
        return goals.get(0);
    }

    /** The position of the first input that a goal waits for. */
    static int missingInput(Goal goal) {
        Tuple args = goal.args();
        BitSet outputs = goal.relation().outputs(args);
        for (int position = 0; position < args.size(); position++) {
            if (args.get(position) instanceof Arg.Slot && !outputs.get(position)) {
                return position;
            }
        }
        // A call of a predicate requires no input. It was delayed only to learn more of its arguments.
        return Math.max(0, args.firstVariable());
    }

    /** The head's unbound variables, and all variables that pending goals link to them. */
    private static BitSet reachableFromHead(Frame frame) {
        BitSet reachable = frame.unbound(frame.rule.head());
        for (int known = 0; known < reachable.cardinality(); ) {
            known = reachable.cardinality();
            for (Goal goal : frame.pending()) {
                BitSet variables = frame.unbound(goal.args());
                if (variables.intersects(reachable)) {
                    reachable.or(variables);
                }
            }
        }
        return reachable;
    }
}
