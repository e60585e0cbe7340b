package dev.modus.builders;

import dev.modus.build.BuildRequest;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.backend.MissingSecrets;
import dev.modus.internal.backend.PinnedAnswers;
import dev.modus.internal.backend.Refusals;
import dev.modus.internal.step.IgnoredOptions;
import dev.modus.internal.util.Text;
import dev.modus.plan.From;
import dev.modus.plan.Layer;
import dev.modus.plan.Mount;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a request has the inputs and the backend features that its steps need. Each missing one is reported once.
 * If the request says to keep going, a step that lacks something fails instead, and only its answers are lost.
 */
final class RequestCheck {
    private final BuildRequest request;
    private final List<Plan> plans;
    private final Backend backend;
    private final List<Diagnostic> findings = new ArrayList<>();
    private final List<StepFailure> failures = new ArrayList<>();
    private final Set<String> lostAnswers = new HashSet<>();
    private final Map<Feature, Optional<Backend.Lack>> lacks = new EnumMap<>(Feature.class);

    private final Set<String> reported = new HashSet<>();

    /** Something that a step lacks, and the error that says so. */
    private record Refusal(String lacking, Diagnostic error) {}

    /** Checks the given plans. They are the request's own, less the answers that need no build. */
    RequestCheck(BuildRequest request, List<Plan> plans, Backend backend) {
        this.request = request;
        this.plans = plans;
        this.backend = backend;
        plans.forEach(this::plan);
        options();
    }

    /** Returns errors for what the build needs and lacks, and warnings for what it can do without. */
    List<Diagnostic> findings() {
        return findings;
    }

    /** Returns the steps that were refused in a request that keeps going. */
    List<StepFailure> failures() {
        return failures;
    }

    /** Returns the plans without the answers that need a refused step on any platform. No plan is empty. */
    List<Plan> remainder() {
        return plans.stream()
                .map(plan -> lostAnswers.isEmpty()
                        ? plan
                        : plan.only(plan.images().stream()
                                .filter(image -> !lostAnswers.contains(image.literal()))
                                .toList()))
                .filter(plan -> !plan.images().isEmpty())
                .toList();
    }

    private void plan(Plan plan) {
        if (!plan.images().isEmpty()
                && !plan.platform().toString().equals(backend.platform().toString())) {
            need(Feature.FOREIGN_PLATFORM);
        }
        findings.addAll(PinnedAnswers.warnings(plan, request.explicitPlatforms()));
        findings.addAll(IgnoredOptions.warnings(plan));
        // A step that follows a failed one would never have started, so it is not reported as failed too.
        Set<Step> stopped = new HashSet<>();
        for (Step step : plan.steps()) {
            List<Refusal> refusals = refusals(step);
            if (!request.keepGoing()) {
                refusals.forEach(this::report);
            } else if (step.inputs().stream().anyMatch(stopped::contains)) {
                stopped.add(step);
            } else if (!refusals.isEmpty()) {
                stopped.add(step);
                StepFailure failure =
                        Refusals.failure(plan, step, refusals.get(0).error());
                failures.add(failure);
                failure.answers().forEach(answer -> lostAnswers.add(answer.literal()));
            }
        }
    }

    private List<Refusal> refusals(Step step) {
        List<Refusal> refusals = new ArrayList<>();
        if (step.action() instanceof NamedContext context) {

            if (!request.contexts().containsKey(context.name())) {
                refusals.add(notGiven(
                        step,
                        "the context " + Text.quote(context.name()),
                        "pass --build-context " + context.name() + "=FOLDER or " + context.name()
                                + "=docker-image://REFERENCE"));
            }
        }
        if (step.action() instanceof From from
                && from.platform() != null
                && !from.platform().equals(backend.platform())) {
            has(Feature.FOREIGN_PLATFORM, step, refusals);
        }
        step.parts().forEach(part -> part(part, refusals));
        for (Step probe : step.caching().probes()) {
            if (has(Feature.CACHE_PROBES, probe, refusals)) {
                part(probe, refusals);
            }
        }
        return refusals;
    }

    private void part(Step step, List<Refusal> refusals) {
        Layer layer = (Layer) step.action();
        Feature needed = switch (layer.kind()) {
            case RUN -> Feature.RUN;
            case COPY, WRITE, MKDIR, MERGE -> null;
        };
        if (needed != null && has(needed, step, refusals) && layer instanceof Run run) {
            sandbox(step, run.sandbox(), refusals);
        }
    }

    private void sandbox(Step step, Sandbox sandbox, List<Refusal> refusals) {
        if (!sandbox.caches().isEmpty()) {
            has(Feature.CACHE_MOUNTS, step, refusals);
        }
        for (Mount mount : sandbox.mounts()) {
            boolean required = !mount.optionsOrDefaults().optional();
            // The builder checks an id that only the image can give.
            boolean idIsKnown = step.expand() == null || !mount.source().contains("$");
            if (MissingSecrets.isSecret(mount)
                    && has(Feature.SECRETS, step, refusals)
                    && idIsKnown
                    && MissingSecrets.isMissing(mount, request)) {
                refusals.add(new Refusal("the secret " + mount.source(), MissingSecrets.error(step, mount)));
            } else if (mount.kind() == Mount.Kind.SSH
                    && required
                    && has(Feature.SSH, step, refusals)
                    && request.sshAgent() == null) {
                refusals.add(notGiven(step, "an SSH agent", "start ssh-agent, add a key, and pass --ssh default"));
            }
        }
    }

    private void options() {
        for (String name : request.contexts().keySet()) {
            if (!usesContext(name)) {
                findings.add(Diagnostic.warning(null, "no step uses the context " + Text.quote(name))
                        .withHelp("write context(" + Text.quote(name)
                                + ") as an image; for a Dockerfile, return that from `dockerfile_image`"));
            }
        }
        if (request.network() == BuildRequest.Network.HOST) {
            need(Feature.HOST_NETWORK);
        }
        if (!request.extraHosts().isEmpty()) {
            need(Feature.EXTRA_HOSTS);
        }
        if (request.sourceDateEpoch() != null) {
            backend.lacks(Feature.REPRODUCIBLE)
                    .ifPresent(lack -> findings.add(Diagnostic.warning(
                                    null,
                                    "despite " + Feature.REPRODUCIBLE + ", this builder makes no reproducible images: "
                                            + lack.reason())
                            .withHelp(lack.help())));
        }
        request.cacheFrom().forEach(cache -> need(Feature.toImport(cache.type())));
        request.cacheTo().forEach(cache -> need(Feature.toExport(cache.type())));
    }

    private boolean usesContext(String name) {
        return request.plans().stream()
                .flatMap(plan -> plan.steps().stream())
                .anyMatch(step -> step.action() instanceof NamedContext context
                        && context.name().equals(name));
    }

    /** Reports a feature that the whole request needs, if the backend lacks it. */
    private void need(Feature feature) {
        List<Refusal> refusals = new ArrayList<>();
        has(feature, null, refusals);
        refusals.forEach(this::report);
    }

    /** Returns whether the backend has a feature, and adds a refusal if it does not. */
    private boolean has(Feature feature, @Nullable Step step, List<Refusal> refusals) {
        Backend.Lack lack = lacks.computeIfAbsent(feature, backend::lacks).orElse(null);
        if (lack != null) {
            String subject = step != null && feature == Feature.RUN ? step.toString() : feature.toString();
            Diagnostic error = Diagnostic.error(
                    step == null ? null : step.span(), "this builder cannot do " + subject + ": " + lack.reason());
            refusals.add(new Refusal(feature.name(), error.withHelp(lack.help())));
        }
        return lack == null;
    }

    private static Refusal notGiven(Step step, String what, String help) {
        return new Refusal(
                what,
                Diagnostic.error(step.span(), "this step needs " + what + ", which was not given")
                        .withHelp(help));
    }

    private void report(Refusal refusal) {
        if (reported.add(refusal.lacking())) {
            findings.add(refusal.error());
        }
    }
}
