package dev.modus.planner;

import dev.modus.builtin.Kind;
import dev.modus.graph.Graphs;
import dev.modus.plan.StepGraph;
import dev.modus.prover.Claim;
import dev.modus.prover.Derivation;
import dev.modus.solver.Budget;
import dev.modus.source.Diagnostic;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Gives each image claim its steps, once, and after the images that it starts from or copies from. */
final class Assembler {
    private final Budget budget;
    private final StepGraph graph = new StepGraph();
    private final Map<Claim, Assembled> images = new HashMap<>();
    private final Set<Claim> visited = new HashSet<>();

    Assembler(Budget budget) {
        this.budget = budget;
    }

    Assembled image(Claim claim, Consumer<Diagnostic> errors) {
        prepare(List.of(claim), errors);
        return known(claim);
    }

    /** Whether two derivations of a claim give different steps or tags. Faults in them are no concern here. */
    boolean differ(Derivation first, Derivation second) {
        return !outcome(first).equals(outcome(second));
    }

    private List<Object> outcome(Derivation derivation) {
        prepare(derivation.buildPremises(), unused -> {});
        Assembled result = walk(derivation, unused -> {});
        return List.of(result.step(), result.tags().stream().map(Tag::reference).toList());
    }

    private void prepare(List<Claim> roots, Consumer<Diagnostic> errors) {
        for (Claim claim : Graphs.postOrder(roots, each -> each.chosen().buildPremises(), visited)) {
            if (claim.predicate().kind() == Kind.IMAGE) {
                images.put(claim, walk(claim.chosen(), errors));
            }
        }
    }

    private Assembled walk(Derivation derivation, Consumer<Diagnostic> errors) {
        return new BodyWalk(derivation, graph, this::known, budget, errors).run();
    }

    private Assembled known(Claim image) {
        return Objects.requireNonNull(images.get(image));
    }
}
