package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.step.StepInterner;
import dev.modus.internal.util.Graphs;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plans the steps of each image once, after those of the images that it starts from or copies from. */
final class ImagePlanner {
    private final Budget budget;
    private final Platform buildPlatform;
    private final @Nullable DockerfilePlanner dockerfiles;
    private final StepInterner graph = new StepInterner();
    private final Map<Claim, PlannedImage> images = new HashMap<>();
    private final Set<Claim> visited = new HashSet<>();
    private final Set<String> validReferences = new HashSet<>();

    ImagePlanner(Budget budget, Platforms platforms, @Nullable DockerfileInputs inputs) {
        this.budget = budget;
        this.buildPlatform = platforms.build();
        this.dockerfiles = inputs == null ? null : new DockerfilePlanner(this, inputs, platforms, budget.limits());
    }

    /** The image of a {@code dockerfile(...)}. If it cannot be planned, a stand-in lets the walk find further errors. */
    Step dockerfile(StepArguments args, Derivation caller, Consumer<Diagnostic> errors) {
        try {
            if (dockerfiles != null) {
                return dockerfiles.plan(DockerfileRequest.of(args), caller, errors);
            }
        } catch (ModusException e) {
            e.diagnostics().forEach(errors);
        }
        return graph.step(
                null,
                new NamedContext(args.text(0) + args.list(1)),
                args.span(),
                caller.rule().predicate().name());
    }

    /** The proofs of {@code dockerfile_image} that have been used. */
    List<Claim> dockerfileImages() {
        return dockerfiles == null ? List.of() : dockerfiles.proofs();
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
        Rule rule = derivation.rule();
        return walker(assembly(rule.predicate().name(), rule.span(), errors), errors)
                .run(rule.parts(), derivation, Map.of());
    }

    ImageAssembly assembly(String rule, Span place, Consumer<Diagnostic> errors) {
        return new ImageAssembly(rule, place, graph, budget.limits(), errors);
    }

    BodyWalk walker(ImageAssembly image, Consumer<Diagnostic> errors) {
        return new BodyWalk(image, this, buildPlatform, budget, errors);
    }

    Set<String> validReferences() {
        return validReferences;
    }

    /** An image that has been planned. */
    PlannedImage known(Claim image) {
        return Objects.requireNonNull(images.get(image));
    }
}
