package dev.modus.builders;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.Builder;
import dev.modus.build.BuiltImage;
import dev.modus.build.ContainerOptions;
import dev.modus.build.ProgressListener;
import dev.modus.build.StatusReport;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.build.UserTerminal;
import dev.modus.internal.changed.BuildSite;
import dev.modus.internal.publish.PublishCheck;
import dev.modus.internal.status.DestinationStatus;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineRuns;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The only implementation of {@link Builder}. It opens its backend when that is first needed. */
final class CheckedBuilder implements Builder {
    private final LazyBackend backend;
    private final Map<String, String> environment;

    CheckedBuilder(LazyBackend backend, Map<String, String> environment) {
        this.backend = backend;
        this.environment = environment;
    }

    @Override
    public String description() {
        return backend.open().description();
    }

    @Override
    public Platform platform() {
        return backend.platform();
    }

    @Override
    public Store store() {
        SelectedBackend known = backend.withSameStore();
        return known == null ? new Store.Daemon() : known.backend().store();
    }

    @Override
    public BuildResult build(BuildRequest request, ProgressListener progress) throws InterruptedException {
        BuildResult result;
        try {
            result = new BuildPipeline(backend, request, environment, progress).run();
        } catch (RuntimeException e) {
            // An interrupt closes the channel that was in use, so it can surface as any kind of exception.
            stopIfInterrupted();
            throw e;
        }
        stopIfInterrupted();
        return result;
    }

    @Override
    public StatusReport status(BuildRequest request) throws InterruptedException {
        List<Diagnostic> faults = PublishCheck.faults(request);
        if (!faults.isEmpty()) {
            throw new ModusException(faults);
        }
        try (BuildSite site = backend.site(request, environment, false)) {
            return DestinationStatus.of(request, site, environment);
        } catch (RuntimeException e) {
            stopIfInterrupted();
            throw e;
        }
    }

    private static void stopIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    @Override
    public int run(
            BuiltImage image,
            ContainerOptions options,
            @Nullable InputStream stdin,
            OutputStream stdout,
            OutputStream stderr)
            throws InterruptedException {
        return runs().run(image.digest(), options, stdin, stdout, stderr);
    }

    @Override
    public int run(BuiltImage image, ContainerOptions options, UserTerminal terminal) throws InterruptedException {
        return runs().run(image.digest(), options, terminal);
    }

    private EngineRuns runs() {
        Engine engine = backend.open().engine();
        if (engine == null) {
            throw new ModusException(Diagnostic.error(null, "only a Docker engine can run an image")
                    .withNote("the builder is " + description())
                    .withHelp("build on an engine, or write tar:FILE as an output and `docker load` it"));
        }
        return new EngineRuns(engine);
    }

    @Override
    public List<StoredImage> images() {
        return backend.open().backend().images();
    }

    @Override
    public void close() {
        backend.close();
    }
}
