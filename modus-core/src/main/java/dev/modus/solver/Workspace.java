package dev.modus.solver;

import dev.modus.logic.Predicate;
import dev.modus.plan.Platform;
import java.util.HashMap;
import java.util.Map;

/** What all the searches for one query share. */
final class Workspace {
    final Budget budget;
    final Computations computations;
    final Modes modes = new Modes();
    final Selection selection = new Selection(modes);
    final Tracer tracer = new Tracer(selection);
    private final Map<Predicate, Tables> tables = new HashMap<>();

    Workspace(Platform platform, Budget budget) {
        this.budget = budget;
        this.computations = new Computations(platform, budget);
    }

    Tables tablesOf(Predicate predicate) {
        return tables.computeIfAbsent(predicate, first -> new Tables());
    }
}
