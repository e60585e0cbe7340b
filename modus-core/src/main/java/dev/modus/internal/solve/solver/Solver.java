package dev.modus.internal.solve.solver;

import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.proof.TraceEvent;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds answers, and the instances of rules behind them. The prover then chooses the cheapest proof. A solver keeps its
 * tables between calls, and belongs to one thread.
 */
public final class Solver {
    // An answer is stuck if it still has delayed goals. One is enough for an error, and there can be very many.
    private static final int MOST_STUCK = 100;
    private static final int MANY_CALLS = 16;

    private final SolverState state;

    public Solver(Platforms platforms, Budget budget) {
        this(platforms, budget, Thresholds.DEFAULT);
    }

    public Solver(Platforms platforms, Budget budget, Thresholds thresholds) {
        this.state = new SolverState(platforms, budget, thresholds);
    }

    /** Reports each step of the search to a listener from now on. Null turns this off. */
    public void trace(@Nullable Consumer<TraceEvent> listener) {
        state.tracer.listen(listener);
    }

    /** The distinct answers that one rule gives to a call. If one is stuck with delayed goals, some may be missing. */
    public List<Answer> answers(Rule rule, Tuple call) {
        return search(Frame.start(rule, call, null, false), false, search -> {
            Set<Answer> answers = new LinkedHashSet<>();
            int stuck = 0;
            for (Frame frame = search.next(); frame != null; frame = stuck < MOST_STUCK ? search.next() : null) {
                answers.add(DelayedGoals.answerOf(frame));
                stuck += frame.pending().isEmpty() ? 0 : 1;
                state.budget.checkCount(answers.size(), rule);
            }
            return new ArrayList<>(answers);
        });
    }

    /** The same for a predicate of one rule. It reads a finished table if there is one. */
    public List<Answer> tabledAnswers(Predicate predicate, Tuple call) {
        Table table = state.tablesOf(predicate).find(call);
        return table != null && table.isCompleteAndGround()
                ? table.matching(call)
                : answers(predicate.rules().get(0), call);
    }

    /** The answers that one rule gives to a call before a limit or an error ends the search. */
    public List<Answer> answersWithinBudget(Rule rule, Tuple call) {
        Set<Answer> found = new LinkedHashSet<>();
        try {
            search(Frame.start(rule, call, null, false), false, search -> {
                for (Frame frame = search.next(); frame != null; frame = search.next()) {
                    found.add(DelayedGoals.answerOf(frame));
                }
                return List.of();
            });
        } catch (ModusException ended) {
            // The caller wants only a sample, and the query itself would report the error.
        }
        return List.copyOf(found);
    }

    GoalEvaluator evaluator() {
        return state.evaluator;
    }

    /** Whether one rule gives a call any answer, even a stuck one. */
    public boolean hasAnswer(Rule rule, Tuple call) {
        return !search(
                        Frame.start(rule, call, null, false),
                        false,
                        search -> search.next() == null ? List.of() : List.of(rule))
                .isEmpty();
    }

    /** Finds the distinct rule instances that prove a call without binding any of its variables. */
    public List<Instance> instances(Predicate predicate, Tuple call) {
        // To prove one answer, a rule may have to go through all its data, as when the argument is computed. So after
        // many answers of one table have been asked for, the instances of the whole table are found in one search.
        Table general = call.slots() == 0 ? state.tablesOf(predicate).findGeneral(call) : null;
        if (general != null && general.instances == null && ++general.instancesAsked > MANY_CALLS) {
            general.instances = instancesByHead(predicate, general.call);
        }
        Map<Tuple, List<Instance>> byHead =
                general == null || general.instances == null ? instancesByHead(predicate, call) : general.instances;
        List<Instance> instances = byHead.getOrDefault(call, List.of());
        return instances.size() < 2 ? instances : List.copyOf(new LinkedHashSet<>(instances));
    }

    private Map<Tuple, List<Instance>> instancesByHead(Predicate predicate, Tuple call) {
        Map<Tuple, List<Instance>> byHead = new HashMap<>(2);
        for (Rule rule : predicate.candidates(call)) {
            Tuple variables = Tuple.free(rule.variables().size());
            for (Frame frame : search(Frame.start(rule, call, null, false), false, Solver::all)) {
                if (frame.pending().isEmpty()) {
                    byHead.computeIfAbsent(frame.call(rule.head()), head -> new ArrayList<>(1))
                            .add(new Instance(rule, frame.call(variables)));
                }
            }
        }
        return byHead;
    }

    int nextGoal(Frame frame) {
        return state.selector.next(frame);
    }

    /** The frames that follow from proving one goal of a frame, and nothing more. */
    List<Frame> resolveOnce(Frame frame) {
        return search(frame, true, Solver::all);
    }

    private static List<Frame> all(Search search) {
        List<Frame> frames = new ArrayList<>(1);
        for (Frame frame = search.next(); frame != null; frame = search.next()) {
            frames.add(frame);
        }
        return frames;
    }

    /** Searches top-down, and again for as long as an overflow can be blamed on a recursion not yet run bottom-up. */
    private <T> List<T> search(@Nullable Frame start, boolean oneGoal, Function<Search, List<T>> collect) {
        if (start == null) {
            return List.of();
        }
        Diagnostic firstOverflow = null;
        while (true) {
            try (Search search = new Search(state, start.withPending(start.pending()), oneGoal)) {
                List<T> results = collect.apply(search);
                Diagnostic overflow = state.budget.takeOverflow();
                if (overflow == null) {
                    return results;
                }
                firstOverflow = firstOverflow == null ? overflow : firstOverflow;
                List<PredicateTables> runaways = runawayRecursions(search);
                if (runaways.isEmpty()) {
                    throw new ModusException(firstOverflow);
                }
                runaways.forEach(tables -> tables.bottomUp = true);
            }
        }
    }

    /**
     * Finds the recursions that a stopped search ran top-down and that made many calls. Such a recursion may still end
     * bottom-up. For example, {@code p(X) :- p(Y), Y = f"a${X}"} has few answers, but a call with {@code X} bound makes
     * calls with ever longer strings. No analysis can tell this in general, so only an overflow shows it.
     */
    private List<PredicateTables> runawayRecursions(Search search) {
        return search.openTables().stream()
                .filter(stratum -> stratum.size() > MANY_CALLS)
                .flatMap(List::stream)
                .map(table -> table.predicate)
                .distinct()
                .filter(predicate -> predicate.role() == Predicate.Role.NAMED && predicate.mayDiverge())
                .map(state::tablesOf)
                .filter(tables -> !tables.bottomUp)
                .toList();
    }
}
