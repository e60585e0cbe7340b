package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Predicate;
import dev.modus.plan.Platform;
import java.util.HashMap;
import java.util.Map;

/** What all the searches for one query share. */
final class SolverState {
    final Budget budget;
    final GoalEvaluator evaluator;
    final ModeAnalysis modes = new ModeAnalysis();
    final GoalSelector selector = new GoalSelector(modes);
    final Tracer tracer = new Tracer(selector);
    private final Map<Predicate, PredicateTables> tables = new HashMap<>();

    SolverState(Platform platform, Budget budget) {
        this.budget = budget;
        this.evaluator = new GoalEvaluator(platform, budget);
    }

    PredicateTables tablesOf(Predicate predicate) {
        return tables.computeIfAbsent(predicate, first -> new PredicateTables());
    }
}
