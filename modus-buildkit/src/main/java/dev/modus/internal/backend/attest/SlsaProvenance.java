package dev.modus.internal.backend.attest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.BuildRequest;
import dev.modus.build.Provenance;
import dev.modus.internal.backend.Material;
import dev.modus.internal.backend.MissingSecrets;
import dev.modus.internal.backend.Target;
import dev.modus.internal.image.oci.Attestation;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.PackageUrl;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Mount;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import dev.modus.render.PlanJson;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Writes the provenance of each target of one build, in version 1 of SLSA's format. It is made before the build starts. */
final class SlsaProvenance {
    /** Names the layout of the parameters, which docs/attestations.md describes. */
    private static final String BUILD_TYPE = "urn:modus:build:v1";

    private final BuildRequest request;
    private final Provenance options;
    private final ProgramFiles files;
    private final Instant started = Instant.now();

    SlsaProvenance(BuildRequest request, Provenance options) {
        this.request = request;
        this.options = options;
        this.files = new ProgramFiles(request, options);
    }

    Attestation of(Target target, List<Material> materials, Instant finished) {
        Plan plan = target.plan().only(List.of(target.image()));
        List<ProgramFiles.ProgramFile> program = files.behind(plan.steps());
        Redaction redaction = new Redaction(materials, request.secrets().values());
        ObjectNode predicate = Json.object();
        ObjectNode definition = predicate.putObject("buildDefinition").put("buildType", BUILD_TYPE);
        ObjectNode parameters = definition
                .putObject("externalParameters")
                .put("answer", redaction.of(target.image().literal()))
                .put("platform", target.platform().toString());
        putDigest(
                parameters.putObject("configSource").put("path", program.get(0).path()),
                program.get(0).digest().toString());
        if (options.mode() == Provenance.Mode.MAX) {
            parameters.set("request", redaction.of(details(plan)));
            definition.putObject("internalParameters").set("steps", redaction.of(steps(plan)));
        }
        ArrayNode dependencies = definition.putArray("resolvedDependencies");
        materials.stream()
                .map(material -> dependency(material, redaction))
                .distinct()
                .sorted(Comparator.comparing(json -> json.path("uri").asText()))
                .forEach(dependencies::add);
        program.forEach(file -> putDigest(
                dependencies.addObject().put("name", file.path()), file.digest().toString()));
        ObjectNode run = predicate.putObject("runDetails");
        run.putObject("builder").put("id", redaction.of(options.builderId()));
        // The true times would give each build another digest, and any others would be false.
        if (request.sourceDateEpoch() == null) {
            run.putObject("metadata").put("startedOn", started.toString()).put("finishedOn", finished.toString());
        }
        return new Attestation(Attestation.SLSA, predicate, List.of());
    }

    private static ObjectNode dependency(Material material, Redaction redaction) {
        Base source = material.source();
        String uri = switch (source.kind()) {
            case FROM ->
                PackageUrl.of(
                        ImageReference.parse(((From) source).reference()), Objects.requireNonNull(material.platform()));
            case DOWNLOAD -> redaction.of(((Download) source).url());
            case GIT -> redaction.of(address((Git) source));
            case NAMED_CONTEXT, FOLDER -> throw new IllegalArgumentException(source + " is no material");
        };
        ObjectNode json = Json.object().put("uri", uri);
        putDigest(json, material.digest());
        return material.imageId() ? json.put("mediaType", MediaTypes.CONFIG) : json;
    }

    private static String address(Git git) {
        return git.ref().isEmpty() ? git.url() : git.url() + "#" + git.ref();
    }

    private static void putDigest(ObjectNode json, String digest) {
        int colon = digest.indexOf(':');
        json.putObject("digest").put(digest.substring(0, colon), digest.substring(colon + 1));
    }

    /** What buildx too gives only in its {@code max} mode. */
    private ObjectNode details(Plan plan) {
        ObjectNode json = Json.object();
        request.labels().forEach(json.putObject("labels")::put);
        request.annotations().forEach(json.putObject("annotations")::put);
        List<Run> runs =
                plan.steps().stream().flatMap(step -> step.runs().stream()).toList();
        json.set(
                "secrets",
                Json.array(runs.stream()
                        .flatMap(run -> run.sandbox().mounts().stream())
                        .filter(MissingSecrets::isSecret)
                        .map(Mount::source)
                        .distinct()
                        .sorted()
                        .toList()));
        json.put("ssh", runs.stream().anyMatch(run -> run.sandbox().ssh()));
        return json.put("network", request.network().name().toLowerCase(Locale.ROOT));
    }

    /** The steps as {@code modus plan --json} gives them, each with its place. */
    private JsonNode steps(Plan plan) {
        StringWriter text = new StringWriter();
        try {
            PlanJson.write(plan, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        JsonNode steps = Json.parse(text.toString().getBytes(UTF_8), "the plan").path("steps");
        for (int i = 0; i < steps.size(); i++) {
            ((ObjectNode) steps.get(i))
                    .put("location", files.locate(plan.steps().get(i)));
        }
        return steps;
    }
}
