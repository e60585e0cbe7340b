package dev.modus.internal.solve.planner;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.dockerfile.syntax.ParsedDockerfile;
import dev.modus.internal.dockerfile.translate.DockerfileTranslator;
import dev.modus.internal.dockerfile.translate.GivenArguments;
import dev.modus.internal.dockerfile.translate.NamedSources;
import dev.modus.internal.dockerfile.translate.TranslatedStage;
import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans {@code dockerfile(...)}. Equal steps are one step, so equal stages are shared between answers and between files. */
final class DockerfilePlanner {
    private final ImagePlanner images;
    private final DockerfileInputs inputs;
    private final Platforms platforms;
    private final Limits limits;
    private final Map<DockerfileRequest, Step> planned = new HashMap<>();
    private final Map<String, Optional<Step>> named = new HashMap<>();
    private final List<Claim> proofs = new ArrayList<>();

    /** The names whose {@code dockerfile_image} is being planned, outermost first, and where each is asked for. */
    private final Map<String, Span> open = new LinkedHashMap<>();

    DockerfilePlanner(ImagePlanner images, DockerfileInputs inputs, Platforms platforms, Limits limits) {
        this.images = images;
        this.inputs = inputs;
        this.platforms = platforms;
        this.limits = limits;
    }

    List<Claim> proofs() {
        return List.copyOf(proofs);
    }

    /** The last step of the image that the request stands for. */
    Step plan(DockerfileRequest request, Derivation caller, Consumer<Diagnostic> errors) {
        Step image = planned.get(request);
        if (image == null) {
            requireSources(request);
            DockerfileInputs.Opened opened = inputs.open(request);
            image = new StageWalk(images, this, opened.folder(), caller, errors)
                    .plan(translate(request, opened.file(), platforms, limits, inputs::warn));
            planned.put(request, image);
        }
        return image;
    }

    /** A source such as "docs" is a folder to Docker, so it must not be taken for an image in a registry. */
    private void requireSources(DockerfileRequest request) {
        for (String source : request.contexts().sources().values()) {
            if (!source.startsWith(NamedSources.IMAGE) && inputs.imageFor(source, request.span()) == null) {
                throw new ModusException(Diagnostic.error(
                                request.span(),
                                "`dockerfile_image` has no proof for the build context " + Text.quote(source))
                        .withHelp("define it for that name, or write an image as " + NamedSources.IMAGE + "REFERENCE"));
            }
        }
    }

    /** The stages that a request needs, with its target last. */
    static List<TranslatedStage> translate(
            DockerfileRequest request,
            ParsedDockerfile file,
            Platforms platforms,
            Limits limits,
            Consumer<Diagnostic> warnings) {
        BuildStage target = file.target(request.target(), request.span());
        GivenArguments arguments =
                new GivenArguments(request.arguments(), platforms.target(), platforms.build(), target);
        for (String unused : arguments.unusedBy(file)) {
            warnings.accept(Diagnostic.warning(
                            request.span(), "no ARG in " + file.source().name() + " uses the build argument " + unused)
                    .withHelp(Suggestions.didYouMean(unused, file.declarations().keySet())));
        }
        return new DockerfileTranslator(file, arguments, request.contexts(), limits, warnings).neededFor(target);
    }

    Platforms platforms() {
        return platforms;
    }

    /** The image that {@code dockerfile_image} gives for a name; null if it has no proof for it. */
    @Nullable
    Step imageNamed(String name, Span place, Consumer<Diagnostic> errors) {
        if (!named.containsKey(name)) {
            if (open.containsKey(name) || open.size() >= limits.get(Limits.Limit.NESTING)) {
                throw new ModusException(endless(name, place));
            }
            Claim proof = inputs.imageFor(name, place);
            open.put(name, place);
            try {
                named.put(
                        name,
                        Optional.ofNullable(proof)
                                .map(claim -> images.image(claim, errors).step()));
            } finally {
                open.remove(name);
            }
            Optional.ofNullable(proof).ifPresent(proofs::add);
        }
        return named.getOrDefault(name, Optional.empty()).orElse(null);
    }

    private Diagnostic endless(String name, Span place) {
        if (!open.containsKey(name)) {
            return Diagnostic.error(place, "`dockerfile_image` nests more than " + open.size() + " deep here")
                    .withHelp(Limits.Limit.NESTING.advice());
        }
        List<String> chain =
                open.keySet().stream().dropWhile(each -> !each.equals(name)).toList();
        Diagnostic cycle = Diagnostic.error(
                place,
                "`dockerfile_image` has a cycle: "
                        + Stream.concat(chain.stream(), Stream.of(name))
                                .map(Text::quote)
                                .collect(Collectors.joining(" needs ")));
        for (String link : chain) {
            cycle = cycle.withNote(open.get(link), Text.quote(link) + " is asked for here");
        }
        return cycle.withHelp("narrow the rule, so that one of these names comes from its registry");
    }
}
