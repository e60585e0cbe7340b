package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Predicate;
import dev.modus.plan.Platform;
import java.util.HashMap;
import java.util.Map;

/** What all the searches for one query share. */
final class SolverState {
    final Budget budget;
    final Computations computations;
    final ModeAnalysis modes = new ModeAnalysis();
    final GoalSelector selector = new GoalSelector(modes);
    final Tracer tracer = new Tracer(selector);
    private final Map<Predicate, Tables> tables = new HashMap<>();

    SolverState(Platform platform, Budget budget) {
        this.budget = budget;
        this.computations = new Computations(platform, budget);
    }

    Tables tablesOf(Predicate predicate) {
        return tables.computeIfAbsent(predicate, first -> new Tables());
    }
}
