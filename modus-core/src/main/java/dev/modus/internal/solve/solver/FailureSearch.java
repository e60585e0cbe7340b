package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a rule that has no answer again, one goal at a time, to see how far it gets. */
public final class FailureSearch {
    private static final int MOST_ATTEMPTS = 20_000;

    /**
     * The point at which an attempt at a rule failed.
     *
     * @param goal the goal that failed, with its values filled in
     * @param call its arguments as a call
     * @param progress how many goals had held before it
     * @param others the same goal in other attempts that got just as far
     */
    public record Failure(Rule rule, Goal goal, Tuple call, int progress, List<Goal> others) {}

    private record Attempt(Frame frame, int progress) {}

    private FailureSearch() {}

    /**
     * Returns the failure that came after the most goals had held, or null if the rule's head does not match the call.
     *
     * @param isGuard picks the goals to prove first, where they can run
     */
    public static @Nullable Failure furthest(Solver solver, Rule rule, Tuple call, Predicate<Goal> isGuard) {
        Frame start = Frame.start(rule, call, null, false);
        Deque<Attempt> attempts = new ArrayDeque<>(start == null ? List.of() : List.of(new Attempt(start, 0)));
        Failure furthest = null;
        for (int made = 0; !attempts.isEmpty() && (made < MOST_ATTEMPTS || furthest == null); made++) {
            Attempt attempt = attempts.pop();
            Frame frame = attempt.frame;
            int next = nextGoal(solver, frame, isGuard);
            if (next == GoalSelector.NONE) {
                continue;
            }
            Goal goal = frame.take(next);
            Frame alone = frame.withPending(List.of(goal));
            List<Frame> successors = solver.resolveOnce(alone);
            for (int i = successors.size() - 1; i >= 0; i--) {
                List<Goal> pending = new ArrayList<>(frame.pending());
                pending.addAll(successors.get(i).pending());
                boolean counts = goal.relation() != Relation.Primitive.BOUND;
                attempts.push(new Attempt(successors.get(i).withPending(pending), attempt.progress + (counts ? 1 : 0)));
            }
            if (successors.isEmpty() && (furthest == null || attempt.progress > furthest.progress)) {
                furthest = new Failure(
                        rule, goal.map(frame), frame.call(goal.args()), attempt.progress, new ArrayList<>());
            } else if (successors.isEmpty()
                    && furthest != null
                    && furthest.goal.span().equals(goal.span())) {
                furthest.others.add(goal.map(frame));
            }
        }
        return furthest;
    }

    private static int nextGoal(Solver solver, Frame frame, Predicate<Goal> isGuard) {
        List<Goal> guards = frame.pending().stream().filter(isGuard).toList();
        int guard = solver.nextGoal(frame.withPending(guards));
        return guard == GoalSelector.NONE
                ? solver.nextGoal(frame)
                : frame.pending().indexOf(guards.get(guard));
    }
}
