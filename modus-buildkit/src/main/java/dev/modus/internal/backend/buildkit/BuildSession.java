package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.buildkit.gateway.Capabilities;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.llb.ExpandedPlan;
import dev.modus.internal.backend.buildkit.llb.LlbCompiler;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.LocalFolder;
import dev.modus.internal.backend.buildkit.llb.LocalRead;
import dev.modus.internal.backend.buildkit.llb.RunOptions;
import dev.modus.internal.backend.buildkit.session.AuthService;
import dev.modus.internal.backend.buildkit.session.ContentService;
import dev.modus.internal.backend.buildkit.session.FileSyncService;
import dev.modus.internal.backend.buildkit.session.SecretsService;
import dev.modus.internal.backend.buildkit.session.Session;
import dev.modus.internal.backend.buildkit.session.SshService;
import dev.modus.internal.backend.buildkit.wire.ControlApi.SolveRequest;
import dev.modus.internal.backend.buildkit.wire.ControlApi.StatusRequest;
import dev.modus.internal.backend.buildkit.wire.ControlGrpc;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Result;
import dev.modus.source.ModusException;
import io.grpc.ServerServiceDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * The state of one build in the engine: a session, and the main job that builds every step.
 *
 * <p>A job can export only one image, so each export is a short job of its own. The engine shares steps between open
 * jobs, so an export finds its steps already built by the main job. Each step therefore runs once even when the cache is
 * ignored, and all images share one status stream.
 */
final class BuildSession implements AutoCloseable {
    private final BuildKitConnection connection;
    private final SolveRequest template;
    private final Map<String, String> environment;
    private final LlbGraph graph;
    private final ContentService blobs = new ContentService();
    private final ServedFolders folders;
    private final SecretsService secrets;
    private final FileSyncService fileSync;
    private final Caches caches;
    private final StatusReader status;
    private volatile SolveJob job;
    private final Session session;
    // The build itself, and each failed run that is being kept.
    private final AtomicInteger users = new AtomicInteger(1);

    BuildSession(
            BuildKitConnection connection,
            BuildRequest request,
            Map<String, String> environment,
            ProgressListener progress) {
        this.connection = connection;
        this.environment = environment;
        folders = new ServedFolders(request, progress);
        secrets = new SecretsService(request.secrets());
        SolveRequest.Builder common = SolveRequest.newBuilder().setSession(SolveJob.newId());
        if (request.network() == BuildRequest.Network.HOST) {
            common.addEntitlements("network.host");
        }
        template = common.build();
        graph = new LlbGraph(request.noCache());
        caches = new Caches(request, environment, blobs, progress);
        status = new StatusReader(
                graph, progress, caches.andCredentials(request.secrets().values()));
        fileSync = new FileSyncService(folders::list, progress);

        List<ServerServiceDefinition> services = new ArrayList<>(List.of(
                fileSync.definition(),
                blobs.definition(),
                new AuthService(environment, request).bindService(),
                secrets.bindService()));
        if (request.sshAgent() != null) {
            services.add(new SshService(request.sshAgent()).bindService());
        }

        job = new SolveJob(connection.channel(), template);
        session = new Session(connection.channel(), template.getSession(), folders.sharedKey(), services);
    }

    /** Waits until the engine has accepted the job, then subscribes to its status stream. */
    Capabilities start() throws InterruptedException {
        Capabilities capabilities = job.begin(Gateway::capabilities);
        ControlGrpc.newStub(connection.channel())
                .status(StatusRequest.newBuilder().setRef(job.id()).build(), status);
        return capabilities;
    }

    /** The fields that every solve request of this build shares, such as the session's id. */
    SolveRequest template() {
        return template;
    }

    Map<String, String> environment() {
        return environment;
    }

    LlbGraph graph() {
        return graph;
    }

    ServedFolders folders() {
        return folders;
    }

    /** What the compiler needs of this session, which from now on serves the files that the plans read. */
    LlbCompiler.Setup setup(List<ExpandedPlan> plans, RunOptions runs, Capabilities capabilities) {
        Function<LocalFolder, LlbOutput> trees = LocalRead.trees(
                plans,
                (folder, sources) -> graph.local(
                        folders.serve(folder, sources), new TreeMap<>(Map.of("local.session", template.getSession()))));
        return new LlbCompiler.Setup(trees, secrets::addLogin, runs, capabilities.features(), template.getSession());
    }

    Gateway gateway() {
        return job.gateway();
    }

    StatusReader status() {
        return status;
    }

    Caches caches() {
        return caches;
    }

    ContentService blobs() {
        return blobs;
    }

    /** Throws the error that occurred while the context was read, if there was one. */
    void requireContext() {
        ModusException fault = fileSync.fault();
        if (fault != null) {
            throw fault;
        }
    }

    /**
     * Ends the job and waits for its last status reports. While a job is open, other builds would reuse its failed
     * steps. It stays open all the same while a failed run is being kept, whose files would go with it.
     */
    void finish() throws InterruptedException {
        if (users.get() == 1) {
            endJob();
        }
    }

    private void endJob() throws InterruptedException {
        job.finish(gateway -> Result.getDefaultInstance());
        status.drain();
    }

    /** Replaces the main job, so that its failed steps can be tried again. Those that it finished come from the cache. */
    void restart() throws InterruptedException {
        endJob();
        graph.keep(status.restart());
        job = new SolveJob(connection.channel(), template);
        start();
    }

    /** Keeps the job and the session open, even after {@link #close}, until {@link #release} is called. */
    void retain() {
        users.incrementAndGet();
    }

    void release() {
        if (users.decrementAndGet() == 0) {
            job.close();
            session.close();
        }
    }

    @Override
    public void close() {
        status.stop();
        release();
    }
}
