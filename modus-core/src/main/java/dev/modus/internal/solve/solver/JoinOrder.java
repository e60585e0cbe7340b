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
 *   <li>Of two goals that do not lead to each other, the one that is narrowed more by the goals it leads to goes first.
 *       In {@code release(O), release(N), semver_lt(O, N), semver_lt(N, "1.3")}, that is {@code release(N)}.
 *       A tie goes to a goal that completes the rule's head, since a {@link Scan} after it can stop early.
 * </ol>
 */
final class JoinOrder {

    private static final int MOST_CANDIDATES = 32;

    // A goal is worth this many steps of a trial for each answer of the goal that would run in its place.
    private static final long STEPS_PER_ANSWER = 8;
    // The goals that follow from one answer may be rules, which take more steps.
    private static final long MOST_STEPS_PER_ANSWER = 128;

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
        if (guessed == null ? !state.selector.splits(frame, pending.get(guess)) : isFew(guessed.answers)) {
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
        return isFew(best.answers) ? best.index : narrowest(source(best, candidates, frame), candidates, frame).index;
    }

    private boolean isFew(int answers) {
        return answers <= state.thresholds.fewAnswers();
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
        if (frame.isRecursiveCall(goal)) {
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
        for (long steps = state.thresholds.firstTrial(); fewest == Trials.UNKNOWN; steps *= Trials.GROWTH) {
            for (int i = 0; i < candidates.size() && fewest == Trials.UNKNOWN; i++) {
                fewest = count(candidates.get(i), frame, steps);
            }
            if (fewest == Trials.UNKNOWN && !(untilOneEnds && state.budget.affordsTrial(steps))) {
                return;
            }
        }
        for (int i = 0; i < candidates.size() && !isFew(fewest); i++) {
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

    /** Follows the third rule. Counting reads each goal once, where the wrong order would read one for each row of the other. */
    private Candidate narrowest(Candidate start, List<Candidate> candidates, Frame frame) {
        // A call such as `outdated("1.2")` may end at its first row, and counting would read them all for each such
        // call.
        boolean mayEndEarly = frame.table != null && frame.table.needsOneAnswer() && frame.table.call.bound() != 0;
        if (mayEndEarly || start.answers == Trials.UNKNOWN) {
            return start;
        }
        BitSet reached = Dataflow.reachedFrom(start.index, frame, state.modes);
        List<Candidate> rivals =
                candidates.stream().filter(other -> !reached.get(other.index)).toList();
        Candidate best = start;
        long bestLeft = rivals.isEmpty() ? 0 : answersLeft(start, frame);
        for (int i = 0; i < rivals.size() && bestLeft > state.thresholds.fewAnswers(); i++) {
            Candidate rival = rivals.get(i);
            if (count(rival, frame, MOST_STEPS_PER_ANSWER * start.answers) == Trials.UNKNOWN) {
                continue;
            }
            long left = answersLeft(rival, frame);
            int order = Long.compare(left * best.answers, bestLeft * rival.answers);
            if (order < 0 || (order == 0 && completesHead(rival, frame) && !completesHead(best, frame))) {
                best = rival;
                bestLeft = left;
            }
        }
        return best;
    }

    private static boolean completesHead(Candidate candidate, Frame frame) {
        BitSet open = frame.unbound(frame.rule.head());
        open.andNot(frame.unbound(candidate.goal.args()));
        return open.isEmpty();
    }

    /** How many answers a goal has together with the goals that it leads to. If that is not known, they are taken to drop none. */
    private int answersLeft(Candidate candidate, Frame frame) {
        List<Goal> goals = Dataflow.reachedFrom(candidate.index, frame, state.modes).stream()
                .mapToObj(frame.pending()::get)
                .toList();
        if (goals.size() > 1 && goals.stream().noneMatch(frame::isRecursiveCall)) {
            for (long steps = STEPS_PER_ANSWER; steps <= MOST_STEPS_PER_ANSWER; steps *= Trials.GROWTH) {
                int left = state.trials.count(goals, frame, steps * candidate.answers);
                if (left != Trials.UNKNOWN) {
                    return left;
                }
            }
        }
        return candidate.answers;
    }

    private static Candidate fewest(List<Candidate> candidates) {
        Candidate best = candidates.get(0);
        for (Candidate other : candidates) {
            best = other.answers < best.answers ? other : best;
        }
        return best;
    }
}
