package dev.modus.internal.backend.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.buildkit.gateway.Capabilities;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.llb.ContextSources;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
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
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.util.Text;
import dev.modus.source.ModusException;
import io.grpc.ServerServiceDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;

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
    private final LlbGraph graph;
    private final ContentService blobs = new ContentService();
    private final FileSyncService fileSync;
    private final StatusReader status;
    private final SolveJob job;
    private final Session session;

    BuildSession(
            BuildKitConnection connection,
            BuildRequest request,
            BuildContext context,
            Map<String, String> environment,
            ProgressListener progress) {
        this.connection = connection;
        SolveRequest.Builder common = SolveRequest.newBuilder().setSession(SolveJob.newId());
        if (request.network() == BuildRequest.Network.HOST) {
            common.addEntitlements("network.host");
        }
        template = common.build();
        graph = new LlbGraph(request.noCache());
        status = new StatusReader(graph, progress, request.secrets().values());
        SortedSet<String> sources = ContextSources.of(request.plans());
        fileSync = new FileSyncService(() -> context.neededBy(sources), progress);

        List<ServerServiceDefinition> services = new ArrayList<>(List.of(
                fileSync.bindService(),
                blobs.definition(),
                new AuthService(environment, request).bindService(),
                new SecretsService(request.secrets()).bindService()));
        if (request.sshAgent() != null) {
            services.add(new SshService(request.sshAgent()).bindService());
        }

        job = new SolveJob(connection.channel(), template);
        session = new Session(connection.channel(), template.getSession(), sharedKey(context, sources), services);
    }

    /**
     * The key under which the engine keeps its copy of the context. The engine deletes the files that a build does not
     * send, so each set of sources gets a key of its own.
     */
    private static String sharedKey(BuildContext context, SortedSet<String> sources) {
        return Digest.of(Text.literal(context.directory().toUri().toString(), List.copyOf(sources))
                        .getBytes(UTF_8))
                .hex();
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

    LlbGraph graph() {
        return graph;
    }

    LlbOutput context() {
        return graph.local("context", new TreeMap<>(Map.of("local.session", template.getSession())));
    }

    Gateway gateway() {
        return job.gateway();
    }

    StatusReader status() {
        return status;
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
     * steps.
     */
    void finish() throws InterruptedException {
        job.finish(gateway -> Result.getDefaultInstance());
        status.drain();
    }

    @Override
    public void close() {
        status.stop();
        job.close();
        session.close();
    }
}
