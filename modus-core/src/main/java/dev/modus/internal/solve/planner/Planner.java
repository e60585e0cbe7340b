package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.util.Graphs;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Makes the plan for proved answers. */
public final class Planner {
    private final ImagePlanner imagePlanner;

    /** A planner that reads no Dockerfile, and so is good only for {@link #warnOfTies}. */
    public Planner(Budget budget, Platform platform) {
        this.imagePlanner = new ImagePlanner(budget, new Platforms(platform, platform), null);
    }

    public Planner(Budget budget, Platforms platforms, DockerfileInputs dockerfiles) {
        this.imagePlanner = new ImagePlanner(budget, platforms, dockerfiles);
    }

    /**
     * Plans the images.
     *
     * @param requested for each answer, the tags that the caller asks for
     * @throws ModusException when a step's arguments or a tag are wrong
     */
    public Plan plan(Platform platform, List<Claim> answers, List<List<Tag>> requested) {
        Diagnostics errors = new Diagnostics();
        List<Step> results = new ArrayList<>(answers.size());
        List<List<Tag>> tags = new ArrayList<>(answers.size());
        for (Claim answer : answers) {
            PlannedImage image = imagePlanner.image(answer, errors);
            List<Tag> all = new ArrayList<>(requested.get(results.size()));
            all.addAll(image.tags());
            tags.add(all);
            results.add(image.step());
        }
        errors.throwIfErrors();
        List<Image> images = ImageNamer.name(answers, results, tags);
        return new Plan(platform, images, Plan.stepsBehind(results), RuleArguments.of(answers, imagePlanner));
    }

    /** Warns where proofs tie and give different images: once for a pair of clauses, however many answers it affects. */
    public void warnOfTies(List<Claim> answers, Consumer<Diagnostic> warnings) {
        Set<String> reported = new HashSet<>();
        List<Claim> roots = new ArrayList<>(answers);
        roots.addAll(imagePlanner.dockerfileImages());
        roots.removeIf(root -> !root.mayReachTie());
        for (Claim claim : Graphs.postOrder(roots, Planner::premisesOfAll, new HashSet<>())) {
            if (claim.cheapest().size() < 2 || claim.predicate().kind() == Kind.LOGIC) {
                continue;
            }
            Derivation chosen = claim.chosen();
            for (Derivation rival : claim.cheapest()) {
                String pair = chosen.rule().span() + " " + rival.rule().span();
                if (!rival.equals(chosen) && !reported.contains(pair) && imagePlanner.differ(chosen, rival)) {
                    reported.add(pair);
                    warnings.accept(
                            imagePlanner.giveSameSteps(chosen, rival)
                                    ? TagTies.warning(claim, chosen, rival)
                                    : tie(claim, chosen, rival));
                }
            }
        }
    }

    private static List<Claim> premisesOfAll(Claim claim) {
        List<Claim> premises = new ArrayList<>(0);
        for (Derivation derivation : claim.cheapest()) {
            premises.addAll(derivation.buildPremises());
        }
        return premises;
    }

    private static Diagnostic tie(Claim claim, Derivation chosen, Derivation rival) {
        String name = claim.predicate().name();
        Diagnostic warning = Diagnostic.warning(
                chosen.rule().span(),
                "`" + name + "` has proofs with equally few layers that give different images; the first is used");
        if (chosen.rule().order() != rival.rule().order()) {
            return warning.withNote(rival.rule().span(), "this alternative is not used")
                    .withHelp("add a condition that tells them apart");
        }
        for (String variable :
                chosen.rule().variables().keySet().stream().sorted().toList()) {
            String used = chosen.valueOf(variable);
            String other = rival.valueOf(variable);
            if (used != null
                    && other != null
                    && !used.equals(other)
                    && !Names.written(variable).equals("_")) {
                warning = warning.withNote(
                        Names.written(variable) + " is " + Text.quote(used) + ", but could be " + Text.quote(other));
            }
        }
        return warning.withHelp("put the variable in the head to build every choice, or add a goal that settles it");
    }
}
