package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.step.StepInterner;
import dev.modus.internal.util.Graphs;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Plans the steps of each image once, after those of the images that it starts from or copies from. */
final class ImagePlanner {
    private final Budget budget;
    private final Platform buildPlatform;
    private final StepInterner graph = new StepInterner();
    private final Map<Claim, PlannedImage> images = new HashMap<>();
    private final Set<Claim> visited = new HashSet<>();

    ImagePlanner(Budget budget, Platform buildPlatform) {
        this.buildPlatform = buildPlatform;
        this.budget = budget;
    }

    PlannedImage image(Claim claim, Consumer<Diagnostic> errors) {
        prepare(List.of(claim), errors);
        return known(claim);
    }

    /** Whether two derivations of a claim give different steps or tags. Errors in their arguments are ignored here. */
    boolean differ(Derivation first, Derivation second) {
        return !outcome(first).equals(outcome(second));
    }

    boolean giveSameSteps(Derivation first, Derivation second) {
        return outcome(first).get(0).equals(outcome(second).get(0));
    }

    private List<Object> outcome(Derivation derivation) {
        prepare(derivation.buildPremises(), unused -> {});
        PlannedImage result = walk(derivation, unused -> {});
        return List.of(result.step(), result.tags().stream().map(Tag::reference).toList());
    }

    private void prepare(List<Claim> roots, Consumer<Diagnostic> errors) {
        for (Claim claim : Graphs.postOrder(roots, each -> each.chosen().buildPremises(), visited)) {
            if (claim.predicate().kind() == Kind.IMAGE) {
                images.put(claim, walk(claim.chosen(), errors));
            }
        }
    }

    private PlannedImage walk(Derivation derivation, Consumer<Diagnostic> errors) {
        return new BodyWalk(
                        derivation,
                        new ImageAssembly(derivation.rule(), graph, budget.limits(), errors),
                        this::known,
                        buildPlatform,
                        budget,
                        errors)
                .run();
    }

    private PlannedImage known(Claim image) {
        return Objects.requireNonNull(images.get(image));
    }
}
