package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Culprits;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of tabled resolution, a stratum at a time.
 *
 * <p>Each distinct call gets a {@link Table}. A call into a lower stratum suspends the caller until that stratum has no
 * work left, and then all its tables are complete, which is what negation needs. Within a stratum, a caller reads the
 * answers as they come. All of this is on explicit stacks, so no depth of rules can overflow Java's.
 */
final class Search implements AutoCloseable {
    private static final int MOST_DELAYED_IN_RECURSION = 256;

    /** The open work in one stratum. */
    private record Evaluation(int stratum, Deque<ChoicePoint> agenda, List<Table> tables) {
        Evaluation(int stratum) {
            this(stratum, new ArrayDeque<>(4), new ArrayList<>(1));
        }
    }

    private final SolverState state;
    private final Deque<Evaluation> evaluations = new ArrayDeque<>();
    private final Deque<Frame> finished = new ArrayDeque<>(1);
    private final boolean oneGoal;
    private boolean started;

    /** Starts from a frame that belongs to no table. With {@code oneGoal}, a frame is finished after a single goal. */
    Search(SolverState state, Frame start, boolean oneGoal) {
        this(state, oneGoal);
        evaluations.element().agenda.push(once(start));
    }

    private Search(SolverState state, boolean oneGoal) {
        this.state = state;
        this.oneGoal = oneGoal;
        evaluations.push(new Evaluation(Integer.MAX_VALUE));
    }

    /** Fills the table of one call in a search of its own. Returns null if the budget stops that search. */
    static @Nullable Table complete(SolverState state, Predicate callee, Tuple call, Goal goal, Frame caller) {
        try (Search search = new Search(state, false)) {
            Table table = search.tableFor(callee, call, goal, caller, false);
            search.next();
            return table != null && table.isComplete() ? table : null;
        }
    }

    private static ChoicePoint once(Frame start) {
        Iterator<Frame> frames = List.of(start).iterator();
        return () -> frames.hasNext() ? frames.next() : null;
    }

    /**
     * Returns the next copy of the start frame that has no goal left to run. Returns null when there are no more, and
     * also after an overflow, which the caller must ask {@link Budget} about. An overflow completes no table.
     */
    @Nullable
    Frame next() {
        while (finished.isEmpty() && !evaluations.isEmpty() && !state.budget.mustPause()) {
            Deque<ChoicePoint> agenda = evaluations.element().agenda;
            if (agenda.isEmpty()) {
                evaluations.pop().tables.forEach(Table::complete);
                continue;
            }
            long before = state.budget.steps();
            Frame frame = agenda.element().next();
            if (frame == null) {
                agenda.pop();
            } else if (oneGoal && frame.table == null && started) {
                finished.add(frame);
            } else {
                started = true;
                advance(frame, agenda);
                if (frame.table != null) {
                    state.tablesOf(frame.table.predicate).steps += state.budget.steps() - before;
                }
            }
        }
        return finished.poll();
    }

    /** The calls that are being evaluated, by stratum. */
    List<List<Table>> openTables() {
        return evaluations.stream().map(Evaluation::tables).toList();
    }

    /** Forgets the tables that are not complete, so that another search can start. */
    @Override
    public void close() {
        while (!evaluations.isEmpty()) {
            evaluations
                    .pop()
                    .tables
                    .forEach(table -> state.tablesOf(table.predicate).remove(table));
        }
    }

    /** Proves goals until the frame fails, finishes, or branches; the branches go on the agenda. */
    private void advance(Frame frame, Deque<ChoicePoint> agenda) {
        for (int next = state.selector.next(frame); next != GoalSelector.NONE; next = state.selector.next(frame)) {
            state.budget.step(frame.rule);
            state.tracer.passedOver(frame, next);
            Goal goal = frame.take(state.joinOrder.choose(frame, next));
            Relation relation = goal.relation();
            if (relation instanceof Predicate callee) {
                agenda.push(call(callee, goal, frame));
                return;
            } else if (relation instanceof Relation.Subquery subquery) {
                agenda.push(subquery(subquery, goal, frame));
                return;
            } else if (relation instanceof Relation.Computed computed
                    && computed.builtin().many()) {
                agenda.push(state.budget.polled(state.evaluator.enumerate(computed.builtin(), goal, frame)));
                return;
            }
            boolean holds = state.evaluator.holds(goal, frame);
            if (relation instanceof Relation.Computed) {
                state.budget.pollIfDue();
            }
            if (state.budget.hasOverflowed()) {
                return;
            }
            state.tracer.decided(goal, frame, holds);
            if (!holds) {
                return;
            }
        }
        state.tracer.passedOver(frame, frame.pending().size());
        if (frame.table == null) {
            finished.add(frame);
        } else {
            record(frame, frame.table, agenda);
        }
    }

    private void record(Frame frame, Table table, Deque<ChoicePoint> agenda) {
        Answer answer = DelayedGoals.answerOf(frame);
        if (!table.add(answer)) {
            return;
        }
        Predicate predicate = table.predicate;
        state.tracer.answered(frame);
        PredicateTables tables = state.tablesOf(predicate);
        tables.size += 1 + answer.delayed().size();
        if (!state.budget.admitCount(tables.size, frame.rule)) {
            return;
        } else if (predicate.isRecursive() && answer.delayed().size() > MOST_DELAYED_IN_RECURSION) {
            state.budget.recordOverflow(UnboundErrors.inGoal(answer)
                    .withNote(Culprits.describe(predicate.name()) + " recurs without end for want of it"));
            return;
        }
        table.resumeConsumers(agenda);
        if (table.needsOneAnswer() && answer.delayed().isEmpty() && !predicate.isRecursive()) {
            stopEarly(table, agenda);
        }
    }

    /**
     * Drops the rest of the work on a call that one answer settles. It goes on if a later answer could be stuck, since
     * that is an error. Outside a negation it also goes on if it is short, so that a trace shows every clause.
     */
    private void stopEarly(Table table, Deque<ChoicePoint> agenda) {
        List<Scan<?>> longScans = new ArrayList<>();
        for (ChoicePoint choice : agenda) {
            if (choice instanceof Scan<?> scan && scan.isLong()) {
                longScans.add(scan);
            }
        }
        if ((table.predicate.role() == Predicate.Role.CLOSED || !longScans.isEmpty())
                && !state.modes.of(table.predicate, table.call.bound()).mayLeaveDelayed) {
            longScans.forEach(Scan::rememberWitness);
            agenda.clear();
        }
    }

    private ChoicePoint call(Predicate callee, Goal goal, Frame frame) {
        if (callee.isTable()) {
            List<Rule> facts = callee.candidates(goal.args().map(frame));
            return new Scan<>(state, facts, null, goal, frame, (caller, args, fact) -> caller.match(args, fact.head()));
        }
        Tuple call = frame.call(goal.args());
        boolean existential = frame.pending().isEmpty()
                && frame.table != null
                && frame.table.needsOneAnswer()
                && call.firstVariable() >= 0
                && !callee.isRecursive()
                && !state.modes.of(callee, call.bound()).mayLeaveDelayed;
        Table table = tableFor(callee, call, goal, frame, existential);
        if (table == null) {
            return ChoicePoint.NONE;
        }
        return new Scan<>(
                state,
                table.call.equals(call) ? table.answers() : table.candidates(call),
                table,
                goal,
                frame,
                Frame::match);
    }

    private ChoicePoint subquery(Relation.Subquery subquery, Goal goal, Frame frame) {
        Tuple call = subquery.call(goal.args().map(frame));
        Table table = tableFor(subquery.predicate(), call, goal, frame, false);
        if (table == null) {
            return ChoicePoint.NONE;
        }
        return new Scan<>(
                state,
                List.of(table),
                null,
                goal,
                frame,
                (caller, args, complete) -> state.subqueries.holds(subquery, goal, complete, caller) ? caller : null);
    }

    /** Finds the table that answers a call, or opens one. Returns null if one more would be an overflow. */
    private @Nullable Table tableFor(Predicate callee, Tuple specific, Goal goal, Frame caller, boolean existential) {
        PredicateTables known = state.tablesOf(callee);
        Tuple call = known.bottomUp ? Tuple.free(specific.size()) : specific;
        Table table = known.find(call);
        if (table == null && existential) {
            table = known.findExistential(call);
        }
        if (table == null && call.bound() != 0) {
            state.trials.considerOpenCall(callee, goal, caller);
            table = known.open;
        }
        if (table != null) {
            return table;
        }
        Rule blamed = callee.rules().get(0);
        Evaluation current = evaluations.element();
        boolean mayRunAway = current.stratum == callee.stratum() && callee.mayDiverge();
        if (!state.budget.admitCount(++known.size, blamed)
                || (mayRunAway && !state.budget.admitOpenCalls(current.tables.size(), blamed))) {
            return null;
        }
        state.tracer.called(goal, caller);
        Table fresh = new Table(callee, call, caller.table == null ? 1 : caller.table.depth + 1, existential);
        known.add(fresh);
        if (current.stratum != callee.stratum()) {
            evaluations.push(new Evaluation(callee.stratum()));
        }
        evaluations.element().tables.add(fresh);
        evaluations.element().agenda.push(rulesOf(fresh));
        return fresh;
    }

    private ChoicePoint rulesOf(Table table) {
        Iterator<Rule> rules = table.predicate.candidates(table.call).iterator();
        boolean mayDelay = !table.predicate.isRecursive() && table.predicate.role() != Predicate.Role.CLOSED;
        return () -> {
            while (rules.hasNext()) {
                Rule rule = rules.next();
                state.budget.step(rule);
                Frame frame = Frame.start(rule, table.call, table, mayDelay);
                if (frame != null) {
                    state.tracer.tried(frame);
                    return frame;
                }
            }
            return null;
        };
    }
}
