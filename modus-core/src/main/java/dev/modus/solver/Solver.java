package dev.modus.solver;

import dev.modus.logic.Goal;
import dev.modus.logic.Predicate;
import dev.modus.logic.Relation;
import dev.modus.logic.Rule;
import dev.modus.logic.Tuple;
import dev.modus.plan.Platform;
import dev.modus.proof.TraceEvent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tabled resolution, one stratum at a time.
 *
 * <p>Each distinct call gets a {@link Table}. A call into a lower stratum suspends the caller until that stratum has no
 * work left, and then all its tables are complete, which is what negation needs. Within a stratum, a caller reads the
 * answers as they come. All of this is on explicit stacks, so no depth of rules can overflow Java's.
 *
 * <p>The solver finds answers only. Which proof is the cheapest is decided afterwards, on ground goals.
 */
public final class Solver {
    private static final int MOST_WAITING_IN_RECURSION = 256;
    private static final int MANY_CALLS = 16;

    /** The open work in one stratum. */
    private record Evaluation(int stratum, Deque<Choice> agenda, List<Table> tables) {
        Evaluation(int stratum) {
            this(stratum, new ArrayDeque<>(4), new ArrayList<>(1));
        }
    }

    private final Budget budget;
    private final Computations computations;
    private final Tracer tracer = new Tracer();
    private final Map<Predicate, Tables> tables = new HashMap<>();
    private final Deque<Evaluation> evaluations = new ArrayDeque<>();
    private List<Frame> results = List.of();
    private boolean singleGoal;

    /** A solver keeps its tables between calls, and belongs to one thread. */
    public Solver(Platform platform, Budget budget) {
        this.budget = budget;
        this.computations = new Computations(platform, budget);
    }

    /** Tells a listener of the search from now on; null for none. */
    public void trace(@Nullable Consumer<TraceEvent> listener) {
        tracer.listen(listener);
    }

    /** The distinct answers that one rule gives to a call. A goal that waits in one of them will wait for ever. */
    public List<Answer> answers(Rule rule, Tuple call) {
        Set<Answer> answers = new LinkedHashSet<>();
        for (Frame frame : finish(Frame.start(rule, call, null, false))) {
            answers.add(Waiting.answerOf(frame));
        }
        return new ArrayList<>(answers);
    }

    /** The distinct ways in which one rule proves a call as it stands: each is a value for every variable. */
    public List<Tuple> instances(Rule rule, Tuple call) {
        List<Tuple> instances = new ArrayList<>(1);
        for (Frame frame : finish(Frame.start(rule, call, null, false))) {
            if (frame.pending().isEmpty()
                    && (call.slots() == 0 || frame.call(rule.head()).equals(call))) {
                instances.add(frame.call(Tuple.free(rule.variables().size())));
            }
        }
        return instances.size() < 2 ? instances : new ArrayList<>(new LinkedHashSet<>(instances));
    }

    /** The frames that follow from proving one goal of a frame, and nothing more. */
    List<Frame> resolveOnce(Frame frame) {
        singleGoal = true;
        try {
            return finish(frame);
        } finally {
            singleGoal = false;
        }
    }

    /** Every way to take a frame as far as it goes. */
    private List<Frame> finish(@Nullable Frame start) {
        Budget.Overflow first = null;
        while (true) {
            try {
                return start == null ? List.of() : search(start.withPending(start.pending()));
            } catch (Budget.Overflow overflow) {
                first = first == null ? overflow : first;
                if (!generaliseRunawayCalls()) {
                    throw first;
                }
            } finally {
                abandonEvaluations();
            }
        }
    }

    private List<Frame> search(Frame start) {
        results = new ArrayList<>(1);
        evaluations.push(new Evaluation(Integer.MAX_VALUE));
        advance(start);
        while (!evaluations.isEmpty()) {
            Deque<Choice> agenda = evaluations.element().agenda;
            if (agenda.isEmpty()) {
                evaluations.pop().tables.forEach(Table::complete);
                continue;
            }
            Frame frame = agenda.element().next();
            if (frame == null) {
                agenda.pop();
            } else if (singleGoal && frame.table == null) {
                results.add(frame);
            } else {
                advance(frame);
            }
        }
        return results;
    }

    /** Proves goals until the frame fails, finishes, or branches; the branches go on the agenda. */
    private void advance(Frame frame) {
        Deque<Choice> agenda = evaluations.element().agenda;
        for (int next = Selection.next(frame); next != Selection.NONE; next = Selection.next(frame)) {
            budget.step(frame.rule);
            tracer.passedOver(frame, next);
            Goal goal = frame.take(next);
            Relation relation = goal.relation();
            if (relation instanceof Predicate callee) {
                agenda.push(call(callee, goal, frame));
                return;
            } else if (relation instanceof Relation.Survey survey) {
                agenda.push(survey(survey, goal, frame));
                return;
            } else if (relation instanceof Relation.Computed computed
                    && computed.builtin().many()) {
                agenda.push(computations.enumerate(computed.builtin(), goal, frame));
                return;
            }
            boolean holds = computations.holds(goal, frame);
            tracer.decided(goal, frame, holds);
            if (!holds) {
                return;
            }
        }
        tracer.passedOver(frame, frame.pending().size());
        deliver(frame, agenda);
    }

    private void deliver(Frame frame, Deque<Choice> agenda) {
        Table table = frame.table;
        if (table == null) {
            results.add(frame);
            budget.checkCount(results.size(), frame.rule);
            return;
        }
        Answer answer = Waiting.answerOf(frame);
        if (table.add(answer)) {
            tracer.answered(frame);
            budget.checkCount(
                    tablesOf(table.predicate).size += 1 + answer.waiting().size(), frame.rule);
            if (table.predicate.isRecursive() && answer.waiting().size() > MOST_WAITING_IN_RECURSION) {
                throw new Budget.Overflow(Unbound.inGoal(answer)
                        .withNote("rule `" + table.predicate.name() + "` recurs without end for want of it"));
            }
            table.wakeReaders().forEach(agenda::push);
        }
    }

    private Choice call(Predicate callee, Goal goal, Frame frame) {
        if (callee.isTable()) {
            List<Rule> facts = callee.candidates(goal.args().map(frame));
            return new Matches<>(facts, null, goal, frame, (args, fact) -> frame.match(args, fact.head()));
        }
        Tuple call = frame.call(goal.args());
        Table table = tableFor(callee, call, goal, frame);
        return new Matches<>(
                table.call.equals(call) ? table.answers() : table.candidates(call), table, goal, frame, frame::match);
    }

    private Choice survey(Relation.Survey survey, Goal goal, Frame frame) {
        Tuple call = survey.call(goal.args().map(frame));
        List<List<Answer>> once =
                List.of(tableFor(survey.predicate(), call, goal, frame).answers());
        return new Matches<>(
                once, null, goal, frame, (args, all) -> computations.holds(survey, goal, all, frame) ? frame : null);
    }

    private Table tableFor(Predicate callee, Tuple specific, Goal goal, Frame caller) {
        Tables known = tablesOf(callee);
        Tuple call = known.generalised ? Tuple.free(specific.size()) : specific;
        Table table = known.find(call);
        if (table != null) {
            return table;
        }
        budget.checkCount(++known.size, callee.rules().get(0));
        tracer.called(goal, caller);
        Table fresh = new Table(callee, call, caller.table == null ? 1 : caller.table.depth + 1);
        known.add(fresh);
        if (evaluations.element().stratum != callee.stratum()) {
            evaluations.push(new Evaluation(callee.stratum()));
        }
        evaluations.element().tables.add(fresh);
        evaluations.element().agenda.push(rulesOf(fresh));
        return fresh;
    }

    private Choice rulesOf(Table table) {
        var rules = table.predicate.candidates(table.call).iterator();
        boolean patient = !table.predicate.isRecursive() && table.predicate.role() != Predicate.Role.CLOSED;
        return () -> {
            while (rules.hasNext()) {
                Rule rule = rules.next();
                budget.step(rule);
                Frame frame = Frame.start(rule, table.call, table, patient);
                if (frame != null) {
                    tracer.tried(frame);
                    return frame;
                }
            }
            return null;
        };
    }

    /**
     * A bound call is not always the safer one: {@code p(X) :- p(Y), Y = f"a${X}"} has few answers, yet asking for one
     * of them asks for ever longer strings. So a recursion that overflows with calls gets one more try, bottom-up.
     */
    private boolean generaliseRunawayCalls() {
        boolean changed = false;
        for (Evaluation evaluation : evaluations) {
            for (Table table : evaluation.tables.size() > MANY_CALLS ? evaluation.tables : List.<Table>of()) {
                Tables known = tablesOf(table.predicate);
                if (table.predicate.role() == Predicate.Role.NAMED
                        && table.predicate.mayDiverge()
                        && !known.generalised) {
                    known.generalised = true;
                    changed = true;
                }
            }
        }
        budget.releaseText();
        return changed;
    }

    private void abandonEvaluations() {
        while (!evaluations.isEmpty()) {
            evaluations.pop().tables.forEach(table -> tablesOf(table.predicate).remove(table));
        }
    }

    private Tables tablesOf(Predicate predicate) {
        return tables.computeIfAbsent(predicate, first -> new Tables());
    }

    /** The frames that follow from matching a goal against each of some rows. */
    private final class Matches<T> implements Choice {
        private final List<T> rows;
        private final @Nullable Table growing;
        private final Goal goal;
        private final Frame frame;
        private final BiFunction<Tuple, T, @Nullable Frame> match;
        private int position;
        private boolean matched;

        Matches(
                List<T> rows,
                @Nullable Table growing,
                Goal goal,
                Frame frame,
                BiFunction<Tuple, T, @Nullable Frame> match) {
            this.rows = rows;
            this.growing = growing;
            this.goal = goal;
            this.frame = frame;
            this.match = match;
        }

        @Override
        public @Nullable Frame next() {
            while (position < rows.size()) {
                budget.step(frame.rule);
                Frame next = match.apply(goal.args(), rows.get(position++));
                if (next != null) {
                    matched = true;
                    tracer.decided(goal, next, true);
                    return next;
                }
            }
            if (growing != null && !growing.isComplete()) {
                growing.park(this);
            } else if (!matched) {
                tracer.decided(goal, frame, false);
            }
            return null;
        }
    }
}
