package dev.modus.internal.backend.attest;

import dev.modus.build.BuildRequest;
import dev.modus.build.Sbom;
import dev.modus.build.StepFailure;
import dev.modus.internal.util.Text;
import dev.modus.plan.Access;
import dev.modus.plan.Action;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Adds a scan to each answer of some plans, by BuildKit's protocol for SBOM scanners. A scan is one more image: the
 * scanner runs with the answer's files mounted, and what it writes is copied onto {@code scratch}. So any builder that can
 * run a command can scan, the scan sees the very files that were built, and it is cached as any step is.
 */
final class ScanPlans {
    /** The scanner names its main result after the last name of this path. */
    private static final String SOURCE = "/run/src/core/sbom";

    private static final String DESTINATION = "/run/out/";
    private static final String RULE = "sbom";

    private final Sbom sbom;
    private final Platform builderPlatform;
    private final Span span;
    // Each build removes its scans from the engine, so this label keeps two builds from sharing an image id.
    private final Setting buildLabel = new Setting(
            Setting.Kind.LABEL, List.of("dev.modus.scan", UUID.randomUUID().toString()), List.of());
    private final Map<Image, Image> answersByScan = new HashMap<>();
    private int nextNumber;

    ScanPlans(Sbom sbom, Platform builderPlatform) {
        this.sbom = sbom;
        this.builderPlatform = builderPlatform;
        String written = "generator=" + sbom.generator();
        this.span = new Source("--sbom", written).span(0, written.length());
    }

    /** Returns the request with a scan of each of its images. */
    BuildRequest withScans(BuildRequest request) {
        return request.withPlans(request.plans().stream().map(this::withScans).toList());
    }

    private Plan withScans(Plan plan) {
        List<Step> steps = new ArrayList<>(plan.steps());
        List<Image> images = new ArrayList<>(plan.images());

        nextNumber = steps.stream().mapToInt(Step::number).max().orElse(0) + 1;
        Step scanner = add(steps, null, new From(sbom.generator(), builderPlatform, true, false));
        Step empty = add(steps, null, new From("scratch"));
        for (Image answer : plan.images()) {
            // A layer that all scans shared would make a pool give all answers to one builder.
            Step ready = add(steps, scanner, new Mkdir(DESTINATION, "0:0", Caching.DEFAULT));
            Step scanned =
                    add(steps, ready, scanOf(answer.step()), RULE + " " + Text.withoutCredentials(answer.literal()));
            Step results = add(
                    steps,
                    empty,
                    new Copy(scanned, List.of(DESTINATION), "/", Access.DEFAULT, CopyOptions.DEFAULT, Caching.DEFAULT));
            Image scan = new Image(
                    "the SBOM of " + answer.predicate(),
                    answer.args(),
                    add(steps, results, buildLabel),
                    List.of(),
                    true);
            images.add(scan);

            answersByScan.put(scan, answer);
        }
        return new Plan(plan.platform(), images, steps, plan.ruleArguments());
    }

    /** The mount is writable, since Docker 20.10 has no read-only one. What the scanner writes there is thrown away. */
    private Run scanOf(Step image) {
        SortedMap<String, String> variables = new TreeMap<>();
        sbom.parameters().forEach((name, value) -> variables.put("BUILDKIT_SCAN_" + name, value));
        variables.put("BUILDKIT_SCAN_SOURCE", SOURCE);
        variables.put("BUILDKIT_SCAN_DESTINATION", DESTINATION);
        List<Mount> mounts = List.of(
                new Mount(Mount.Kind.TMPFS, "", "/tmp", null, null),
                new Mount(Mount.Kind.BIND, "/", SOURCE, image, null));
        return new Run(Run.Form.EXEC, List.of(), null, variables, new Sandbox("0:0", mounts, false), Caching.DEFAULT);
    }

    private Step add(List<Step> steps, @Nullable Step parent, Action action) {
        return add(steps, parent, action, RULE);
    }

    private Step add(List<Step> steps, @Nullable Step parent, Action action, String rule) {
        Step step = new Step(nextNumber++, parent, action, null, span, rule);
        steps.add(step);
        return step;
    }

    /** Returns the answer that an image is the scan of, or null if it is no scan. */
    @Nullable
    Image answerOf(Image scan) {
        return answersByScan.get(scan);
    }

    /** Returns the step in which the scanner ran. */
    static Step runOf(Image scan) {
        return Objects.requireNonNull(
                ((Copy) Objects.requireNonNull(scan.step().parent()).action()).image());
    }

    /** Whether a place is that of the scans' steps. */
    boolean isAt(@Nullable Span place) {
        return span.equals(place);
    }

    /** Returns the same failure, in which a lost scan counts as the loss of its answer. */
    StepFailure inAnswers(StepFailure failure) {
        List<Image> answers = failure.answers().stream()
                .map(image -> answersByScan.getOrDefault(image, image))
                .distinct()
                .toList();

        return new StepFailure(failure.step(), failure.cause(), answers, failure.output());
    }
}
