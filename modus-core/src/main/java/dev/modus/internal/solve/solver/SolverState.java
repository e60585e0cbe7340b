package dev.modus.internal.solve.solver;

import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.solve.logic.Predicate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What all the searches for one query share. */
final class SolverState {
    private static final int NO_STRATUM = -1;

    final Budget budget;
    final Thresholds thresholds;
    final Subqueries subqueries;
    final GoalEvaluator evaluator;
    final ModeAnalysis modes;
    final GoalSelector selector;
    final Tracer tracer;
    final JoinOrder joinOrder = new JoinOrder(this);
    final Trials trials = new Trials(this);

    /** For each long {@link Scan}, the row that last led to an answer. */
    final Map<List<Object>, Integer> lastWitness = new HashMap<>();

    private final Map<Predicate, PredicateTables> tables = new HashMap<>();
    private final int bottomUpStratum;

    SolverState(Platforms platforms, Budget budget, Thresholds thresholds) {
        this(budget, thresholds, new GoalEvaluator(platforms, budget), new ModeAnalysis(), NO_STRATUM);
    }

    private SolverState(
            Budget budget, Thresholds thresholds, GoalEvaluator evaluator, ModeAnalysis modes, int bottomUpStratum) {
        this.budget = budget;
        this.thresholds = thresholds;
        this.subqueries = new Subqueries(budget);
        this.evaluator = evaluator;
        this.modes = modes;
        this.selector = new GoalSelector(modes);
        this.tracer = new Tracer(selector);
        this.bottomUpStratum = bottomUpStratum;
    }

    /** A state with no tables and no listener, in which the predicates of one stratum run bottom-up. */
    SolverState bottomUpIn(int stratum) {
        return new SolverState(budget, thresholds, evaluator, modes, stratum);
    }

    PredicateTables tablesOf(Predicate predicate) {
        PredicateTables known = tables.get(predicate);
        if (known == null) {
            known = new PredicateTables();
            known.bottomUp = predicate.stratum() == bottomUpStratum && predicate.role() == Predicate.Role.NAMED;
            tables.put(predicate, known);
        }
        return known;
    }
}
