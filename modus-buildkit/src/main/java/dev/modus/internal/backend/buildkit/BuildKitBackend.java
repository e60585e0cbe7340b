package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.EngineBatch;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.backend.UntaggedBatch;
import dev.modus.internal.backend.buildkit.gateway.Capabilities;
import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.wire.ControlApi.SolveRequest;
import dev.modus.internal.transport.engine.Endpoint;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineImages;
import dev.modus.internal.transport.net.LoggedEnvironment;
import dev.modus.internal.util.Text;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds by compiling plans to LLB and speaking gRPC to BuildKit, with no Dockerfile and no {@code docker} command. */
public final class BuildKitBackend implements Backend {
    private final BuildKitConnection connection;
    private final WorkerInfo worker;
    private final @Nullable Engine docker;
    private final Map<String, String> environment;

    private BuildKitBackend(BuildKitConnection connection, @Nullable Engine docker, Map<String, String> environment) {
        this.connection = connection;
        this.docker = docker;
        this.environment = environment;
        try {
            this.worker = new WorkerInfo(connection.worker(), docker != null);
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
            return new BuildKitBackend(
                    new BuildKitConnection(name, engine.grpc(), LoggedEnvironment.logOf(engine.environment())),
                    engine,
                    engine.environment());
        } catch (IOException e) {
            throw unreachable(
                    name, e, "check that Docker is running; for an engine without BuildKit, use --backend docker");
        }
    }

    /** Whether a failure of {@link #inDocker} means that the engine offers no BuildKit, and not that it is broken. */
    public static boolean isRefusal(Engine engine, ModusException failure) {
        if (failure.getCause() instanceof StatusRuntimeException call) {
            Status.Code code = call.getStatus().getCode();
            // After a refused upgrade, gRPC is tried on the API's own socket, where the peer may not speak it at all.
            boolean notGrpc = engine.refusedGrpc() && (code == Status.Code.UNAVAILABLE || call.getCause() != null);
            return notGrpc || code == Status.Code.UNIMPLEMENTED || code == Status.Code.PERMISSION_DENIED;
        }
        return engine.refusedGrpc()
                && failure.getCause() instanceof IOException cause
                && !(cause instanceof SocketTimeoutException);
    }

    /**
     * Connects to a buildkitd.
     *
     * @throws ModusException if it does not answer
     */
    public static BuildKitBackend standalone(Endpoint endpoint, Map<String, String> environment) {
        String name = "BuildKit at " + endpoint.address();
        try {
            return new BuildKitBackend(
                    new BuildKitConnection(name, endpoint.connect(), LoggedEnvironment.logOf(environment)),
                    null,
                    environment);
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
    public List<Platform> platforms() {
        return worker.platforms();
    }

    @Override
    public Store store() {
        return docker == null ? new Store.Daemon() : new Store.Engine(docker.address());
    }

    @Override
    public Optional<Lack> lacks(Feature feature) {
        return EngineLimits.lack(feature, worker, this::capabilities);
    }

    /** Starts an empty job, because capabilities can only be requested through a job's gateway. */
    private Capabilities capabilities() {
        try (SolveJob job = new SolveJob(connection.channel(), SolveRequest.getDefaultInstance())) {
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
        return build(request, true, progress).batch();
    }

    /** Only a standalone daemon can tag later, because its job stays open. */
    @Override
    public UntaggedBatch buildUntagged(BuildRequest request, ProgressListener progress) throws InterruptedException {
        return docker == null ? build(request, false, progress) : Backend.super.buildUntagged(request, progress);
    }

    private UntaggedBatch build(BuildRequest request, boolean tagging, ProgressListener progress)
            throws InterruptedException {
        if (docker == null) {
            EngineLimits.requireExportable(connection, worker, request);
        }
        BuildSession buildSession = new BuildSession(connection, request, environment, progress);
        boolean keptOpen = false;
        try {
            BuildKitBuild build = new BuildKitBuild(connection, worker, buildSession, request, tagging, progress);
            build.run();
            if (docker == null) {
                keptOpen = true;
                return new UntaggedBatch(new StandaloneBatch(buildSession, build), build::tag);
            }
            buildSession.finish();
            return UntaggedBatch.done(
                    new EngineBatch(docker, build.imageExporter().products(), build.failures()));
        } catch (StatusRuntimeException e) {
            throw connection.explain("build", e);
        } finally {
            if (!keptOpen) {
                buildSession.close();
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
