package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks {@link GoalSelector}'s guess against the data, when several goals could each give many answers.
 *
 * <ol>
 *   <li>The goal with the fewest answers goes first. An index or a finished table knows the number. The other goals are
 *       counted by {@link Trials}, in turns and with ever more steps, until one of them ends.
 *   <li>A goal yields to one that leads to its arguments, unless it also leads to that one's. In {@code library(L),
 *       changed(P), path_parts(P, L, _)}, to start with {@code library} would read all of {@code changed} for each row.
 * </ol>
 */
final class JoinOrder {
    /** A goal with no more answers than this is taken without a look at the others. */
    static final int FEW = 8;

    private static final int MOST_CANDIDATES = 32;
    private static final long FIRST_TRIAL = 256;
    // A goal is worth this many steps of a trial for each answer of the goal that would run in its place.
    private static final long STEPS_PER_ANSWER = 8;

    /** A goal that may have several answers, and binds all its arguments. */
    private static final class Candidate {
        final int index;
        final Goal goal;
        int answers;

        Candidate(int index, Goal goal, int answers) {
            this.index = index;
            this.goal = goal;
            this.answers = answers;
        }
    }

    private final SolverState state;

    JoinOrder(SolverState state) {
        this.state = state;
    }

    /** The index of the goal to prove next, given the index that the selector guessed. */
    int choose(Frame frame, int guess) {
        List<Goal> pending = frame.pending();
        if (pending.size() < 2 || pending.get(guess).relation() instanceof Relation.Primitive) {
            return guess;
        }
        Candidate guessed = candidate(frame, guess);
        if (guessed == null ? !state.selector.splits(frame, pending.get(guess)) : guessed.answers <= FEW) {
            return guess;
        }
        List<Candidate> candidates = new ArrayList<>(guessed == null ? List.of() : List.of(guessed));
        for (int i = 0; i < pending.size() && candidates.size() < MOST_CANDIDATES; i++) {
            Candidate other = i == guess ? null : candidate(frame, i);
            if (other != null) {
                candidates.add(other);
            }
        }
        if (candidates.size() == (guessed == null ? 0 : 1)) {
            return guess;
        }
        count(candidates, frame, !state.selector.lacksInput(frame, pending.get(guess)));
        Candidate best = fewest(candidates);
        if (best.answers == Trials.UNKNOWN) {
            return guess;
        }
        return best.answers <= FEW ? best.index : source(best, candidates, frame).index;
    }

    private @Nullable Candidate candidate(Frame frame, int index) {
        Goal goal = frame.pending().get(index);
        if (goal.relation() instanceof Relation.Computed computed
                && computed.builtin().many()) {
            Tuple args = goal.args().map(frame);
            return args.firstVariable() >= 0 && computed.isReady(args)
                    ? new Candidate(index, goal, Trials.UNKNOWN)
                    : null;
        }
        if (!(goal.relation() instanceof Predicate callee)) {
            return null;
        }
        // A call within the frame's own recursion cannot be counted, because its answers depend on this frame.
        if (frame.table != null && frame.table.predicate.stratum() == callee.stratum()) {
            return null;
        }
        Tuple call = frame.call(goal.args());
        if (call.firstVariable() < 0) {
            return null;
        } else if (callee.isTable()) {
            return new Candidate(index, goal, callee.candidates(call).size());
        }
        Table table = state.tablesOf(callee).find(call);
        if (table != null && table.isCompleteAndGround()) {
            return new Candidate(index, goal, table.candidates(call).size());
        }
        return table == null && state.modes.of(callee, call.bound()).bindsAll()
                ? new Candidate(index, goal, Trials.UNKNOWN)
                : null;
    }

    /** Without {@code untilOneEnds} there is one short round, for goals that may all be endless. */
    private void count(List<Candidate> candidates, Frame frame, boolean untilOneEnds) {
        int fewest = fewest(candidates).answers;
        for (long steps = FIRST_TRIAL; fewest == Trials.UNKNOWN; steps *= Trials.GROWTH) {
            for (int i = 0; i < candidates.size() && fewest == Trials.UNKNOWN; i++) {
                fewest = count(candidates.get(i), frame, steps);
            }
            if (fewest == Trials.UNKNOWN && !(untilOneEnds && state.budget.affordsTrial(steps))) {
                return;
            }
        }
        for (int i = 0; i < candidates.size() && fewest > FEW; i++) {
            fewest = Math.min(fewest, count(candidates.get(i), frame, STEPS_PER_ANSWER * fewest));
        }
    }

    private int count(Candidate candidate, Frame frame, long steps) {
        if (candidate.answers == Trials.UNKNOWN) {
            candidate.answers = state.trials.count(candidate.goal, frame, steps);
        }
        return candidate.answers;
    }

    /** Follows the second rule from a goal to one that yields to no other. */
    private Candidate source(Candidate start, List<Candidate> candidates, Frame frame) {
        candidates.remove(start);
        BitSet reached = Dataflow.reachedFrom(start.index, frame, state.modes);
        List<Candidate> sources = new ArrayList<>();
        for (Candidate other : candidates) {
            boolean ends = other.answers != Trials.UNKNOWN
                    || !(other.goal.relation() instanceof Predicate callee && callee.mayDiverge());
            if (ends
                    && !reached.get(other.index)
                    && Dataflow.reachedFrom(other.index, frame, state.modes).get(start.index)) {
                sources.add(other);
            }
        }
        return sources.isEmpty() ? start : source(fewest(sources), candidates, frame);
    }

    private static Candidate fewest(List<Candidate> candidates) {
        Candidate best = candidates.get(0);
        for (Candidate other : candidates) {
            best = other.answers < best.answers ? other : best;
        }
        return best;
    }
}
