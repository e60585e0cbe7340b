package dev.modus.buildkit;

import dev.modus.backend.Backend;
import dev.modus.backend.Batch;
import dev.modus.backend.Feature;
import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.context.BuildContext;
import dev.modus.engine.Endpoint;
import dev.modus.engine.Engine;
import dev.modus.engine.EngineBatch;
import dev.modus.engine.EngineImages;
import dev.modus.gateway.Capabilities;
import dev.modus.gateway.EngineText;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Text;
import dev.modus.wire.Jobs.JobRequest;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds by compiling plans to LLB and speaking gRPC to BuildKit, with no Dockerfile and no {@code docker} command. */
public final class BuildKitBackend implements Backend {
    private final Connection connection;
    private final Worker worker;
    private final @Nullable Engine docker;
    private final Map<String, String> environment;

    private BuildKitBackend(Connection connection, @Nullable Engine docker, Map<String, String> environment) {
        this.connection = connection;
        this.docker = docker;
        this.environment = environment;
        try {
            this.worker = new Worker(connection.worker(), docker != null);
        } catch (RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    /**
     * Connects to the BuildKit inside a Docker engine.
     *
     * @throws ModusException if it does not answer
     */
    public static BuildKitBackend inDocker(Engine engine) {
        String name = "BuildKit in Docker at " + engine.address();
        try {
            return new BuildKitBackend(new Connection(name, engine.grpc()), engine, engine.environment());
        } catch (IOException e) {
            throw unreachable(
                    name, e, "check that Docker is running; for an engine without BuildKit, use --backend docker");
        }
    }

    /**
     * Connects to a buildkitd.
     *
     * @throws ModusException if it does not answer
     */
    public static BuildKitBackend standalone(Endpoint endpoint, Map<String, String> environment) {
        String name = "BuildKit at " + endpoint.address();
        try {
            return new BuildKitBackend(new Connection(name, endpoint.connect()), null, environment);
        } catch (IOException e) {
            throw unreachable(name, e, "check that buildkitd is running and listens there");
        }
    }

    private static ModusException unreachable(String name, IOException cause, String help) {
        return new ModusException(
                Diagnostic.error(null, "cannot reach " + name + ": " + Text.reason(cause))
                        .withHelp(help),
                cause);
    }

    @Override
    public String description() {
        return connection.name();
    }

    @Override
    public Platform platform() {
        return worker.platform();
    }

    @Override
    public Store store() {
        return docker == null ? new Store.Daemon() : new Store.Engine(docker.address());
    }

    @Override
    public Optional<Lack> lacks(Feature feature) {
        return EngineLimits.lack(feature, worker, this::capabilities);
    }

    /** Only a job can ask. */
    private Capabilities capabilities() {
        try (Job job = new Job(connection.channel(), JobRequest.getDefaultInstance())) {
            return job.gateway().capabilities();
        } catch (StatusRuntimeException e) {
            throw new ModusException(
                    Diagnostic.error(null, connection.name() + " does not answer: " + EngineText.of(e)), e);
        }
    }

    @Override
    public List<StoredImage> images() {
        if (docker == null) {
            throw new ModusException(Diagnostic.error(null, connection.name() + " has no images to list")
                    .withHelp("a buildkitd keeps only a cache; build with --push or --output to get images from it"));
        }
        return new EngineImages(docker).list();
    }

    @Override
    public Batch build(BuildRequest request, ProgressListener progress) throws InterruptedException {
        for (Plan plan : request.plans()) {
            EngineLimits.requireRunnable(connection, worker, plan);
        }
        if (docker == null) {
            EngineLimits.requireWayOut(connection, worker, request);
        }
        BuildContext context = BuildContext.open(request.context(), progress::notice);
        Workshop workshop = new Workshop(connection, request, context, environment, progress);
        boolean keptOpen = false;
        try {
            Build build = new Build(connection, worker, workshop, request, progress);
            build.run(context);
            if (docker == null) {
                keptOpen = true;
                return new StandaloneBatch(workshop, build);
            }
            workshop.finish();
            return new EngineBatch(docker, build.shipper().products(), build.failures());
        } catch (StatusRuntimeException e) {
            throw connection.explain("build", e);
        } finally {
            if (!keptOpen) {
                workshop.close();
            }
        }
    }

    @Override
    public boolean isAlive() {
        return connection.isAlive();
    }

    @Override
    public void close() {
        connection.close();
    }
}
