package dev.modus.builders;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.Builder;
import dev.modus.build.BuiltImage;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.attest.AttestationCheck;
import dev.modus.internal.backend.attest.AttestedBatch;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.publish.PublishCheck;
import dev.modus.internal.publish.Publisher;
import dev.modus.internal.reasons.ReasonReporter;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineContainers;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The only implementation of {@link Builder}. It checks a request, has a backend build it, and publishes the result.
 */
final class CheckedBuilder implements Builder {
    private final SelectedBackend selection;
    private final Backend backend;
    private final Map<String, String> environment;

    CheckedBuilder(SelectedBackend selection, Map<String, String> environment) {
        this.selection = selection;
        this.backend = selection.backend();
        this.environment = environment;
    }

    @Override
    public String description() {
        return selection.description();
    }

    @Override
    public Platform platform() {
        return backend.platform();
    }

    @Override
    public Store store() {
        return backend.store();
    }

    @Override
    public BuildResult build(BuildRequest request, ProgressListener progress) throws InterruptedException {
        RequestCheck check = new RequestCheck(request, backend);
        List<Diagnostic> findings = new ArrayList<>(check.findings());
        findings.addAll(PublishCheck.faults(request));
        findings.addAll(AttestationCheck.findings(request, backend, selection.engine()));
        if (findings.stream().anyMatch(Diagnostic::isError)) {
            throw new ModusException(findings);
        }
        findings.forEach(progress::notice);
        List<Plan> plans = check.remainder();
        List<StepFailure> failures = new ArrayList<>(check.failures());
        if (plans.isEmpty()) {
            return new BuildResult(List.of(), failures);
        }
        BuildRequest remainder = withConfiguredProxies(request.withPlans(plans), progress);
        BuildResult result;
        try (TempLayout tempLayout = new TempLayout(environment);
                ReasonReporter reasons = new ReasonReporter(remainder, backend, environment, progress);
                Batch batch = AttestedBatch.build(backend, remainder, tempLayout, reasons)) {
            failures.addAll(batch.failures());
            result = new BuildResult(
                    new Publisher(request, batch, tempLayout, environment, progress).publish(), failures);
        } catch (RuntimeException e) {
            // An interrupt closes the channel that was in use, so it can surface as any kind of exception.
            stopIfInterrupted();
            throw e;
        }
        stopIfInterrupted();
        return result;
    }

    /** Adds the proxies of Docker's configuration. The request's own win, and a build without runs needs none. */
    private BuildRequest withConfiguredProxies(BuildRequest request, ProgressListener progress) {
        if (request.plans().stream()
                .flatMap(plan -> plan.steps().stream())
                .allMatch(
                        step -> step.runs().isEmpty() && step.caching().probes().isEmpty())) {
            return request;
        }
        Engine engine = selection.engine();
        String host = engine == null ? environment.getOrDefault("DOCKER_HOST", "") : engine.address();
        return request.withProxies(RunProxies.resolve(request.proxies(), environment, host, progress::notice));
    }

    private static void stopIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    @Override
    public int run(
            BuiltImage image, List<String> args, @Nullable InputStream stdin, OutputStream stdout, OutputStream stderr)
            throws InterruptedException {
        Engine engine = selection.engine();
        if (engine == null) {
            throw new ModusException(Diagnostic.error(null, "only a Docker engine can run an image")
                    .withNote("the builder is " + description())
                    .withHelp("build on an engine, or write tar:FILE as an output and `docker load` it"));
        }
        return new EngineContainers(engine).run(image.digest(), args, stdin, stdout, stderr);
    }

    @Override
    public List<StoredImage> images() {
        return backend.images();
    }

    @Override
    public void close() {
        backend.close();
    }
}
