package dev.modus.builders;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.BuiltImage;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.ProxyConflicts;
import dev.modus.internal.backend.attest.AttestationCheck;
import dev.modus.internal.backend.attest.AttestedBatch;
import dev.modus.internal.changed.BuildSite;
import dev.modus.internal.changed.ChangedBuild;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.publish.PublishCheck;
import dev.modus.internal.publish.Publisher;
import dev.modus.internal.reasons.ReasonReporter;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.plan.Plan;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One build: it leaves out what is up to date, checks the rest, has the backend build it, and publishes the result. */
final class BuildPipeline {
    private final LazyBackend backend;
    private final BuildRequest request;
    private final Map<String, String> environment;
    private final ProgressListener progress;
    private final List<StepFailure> failures = new ArrayList<>();

    BuildPipeline(
            LazyBackend backend, BuildRequest request, Map<String, String> environment, ProgressListener progress) {
        this.backend = backend;
        this.request = request;
        this.environment = environment;
        this.progress = progress;
    }

    BuildResult run() throws InterruptedException {
        if (ChangedBuild.isNeeded(request)) {
            return runWithFingerprints();
        }
        List<Plan> plans = checked(request.plans(), PublishCheck.faults(request));
        try (TempLayout tempLayout = new TempLayout(environment);
                Batch batch = build(plans, tempLayout)) {
            return new BuildResult(
                    new Publisher(request, batch, tempLayout, environment, progress).publish(List.of()), failures);
        }
    }

    private BuildResult runWithFingerprints() throws InterruptedException {
        report(PublishCheck.faults(request));
        try (BuildSite site = backend.site(request, environment, true);
                TempLayout tempLayout = new TempLayout(environment)) {
            ChangedBuild changed = new ChangedBuild(request, site, progress);
            failures.addAll(changed.failures());
            List<Plan> remainder = changed.remainder();
            List<Plan> plans = remainder.isEmpty() ? remainder : checked(remainder, List.of());
            try (Batch batch = plans.isEmpty() ? Batch.EMPTY : changed.guard(() -> build(plans, tempLayout))) {
                boolean publishes = failures.isEmpty() || request.keepGoing();
                List<BuiltImage> built = new Publisher(changed.tagged(), batch, tempLayout, environment, progress)
                        .publish(publishes ? changed.readSkipped() : List.of());
                return new BuildResult(changed.finish(built, publishes), failures);
            }
        }
    }

    /** Reports what the backend lacks together with the given faults, and returns the plans of what it can build. */
    private List<Plan> checked(List<Plan> plans, List<Diagnostic> faults) {
        SelectedBackend selected = backend.openAsPlanned();
        RequestCheck check = new RequestCheck(request, plans, selected.backend());
        List<Diagnostic> findings = new ArrayList<>(check.findings());
        findings.addAll(faults);
        findings.addAll(AttestationCheck.findings(request, selected.backend(), selected.engine()));
        report(findings);
        failures.addAll(check.failures());
        return check.remainder();
    }

    private void report(List<Diagnostic> findings) {
        if (findings.stream().anyMatch(Diagnostic::isError)) {
            throw new ModusException(findings);
        }
        findings.forEach(progress::notice);
    }

    private Batch build(List<Plan> plans, TempLayout tempLayout) throws InterruptedException {
        if (plans.isEmpty()) {
            return Batch.EMPTY;
        }
        SelectedBackend selected = backend.open();
        progress.building(plans, selected.description());
        BuildRequest remainder = withConfiguredProxies(request.withPlans(plans), selected.engine());
        ProxyConflicts.inSteps(remainder).forEach(progress::notice);
        try (ReasonReporter reasons = new ReasonReporter(remainder, selected.backend(), environment, progress)) {
            Batch batch = AttestedBatch.build(selected.backend(), remainder, tempLayout, reasons);
            failures.addAll(batch.failures());
            return batch;
        }
    }

    /** Adds the proxies of Docker's configuration. The request's own win, and a build without runs needs none. */
    private BuildRequest withConfiguredProxies(BuildRequest remainder, @Nullable Engine engine) {
        if (remainder.plans().stream()
                .flatMap(plan -> plan.steps().stream())
                .allMatch(
                        step -> step.runs().isEmpty() && step.caching().probes().isEmpty())) {
            return remainder;
        }
        String host = engine == null ? environment.getOrDefault("DOCKER_HOST", "") : engine.address();
        return remainder.withProxies(RunProxies.resolve(remainder.proxies(), environment, host, progress::notice));
    }
}
