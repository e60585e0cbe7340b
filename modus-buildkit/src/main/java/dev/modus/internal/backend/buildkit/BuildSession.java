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
 * All that one build holds in the engine: a session, and the one job in which every step is built.
 *
 * <p>A job can export only one image, so each export is a short job of its own. It finds its steps done, because the
 * engine shares them between jobs for as long as one holds them. So a step runs once even when the cache is ignored, and
 * there is one stream of progress however many images share it.
 */
final class BuildSession implements AutoCloseable {
    private final BuildKitConnection connection;
    private final SolveRequest template;
    private final LlbGraph graph;
    private final ContentService blobs = new ContentService();
    private final FileSyncService sender;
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
        sender = new FileSyncService(() -> context.neededBy(sources), progress);

        List<ServerServiceDefinition> services = new ArrayList<>(List.of(
                sender.bindService(),
                blobs.definition(),
                new AuthService(environment).bindService(),
                new SecretsService(request.secrets()).bindService()));
        if (request.sshAgent() != null) {
            services.add(new SshService(request.sshAgent()).bindService());
        }

        job = new SolveJob(connection.channel(), template);
        session = new Session(connection.channel(), template.getSession(), sharedKey(context, sources), services);
    }

    /** The engine deletes from its copy what a build does not send, so queries that copy different things keep one each. */
    private static String sharedKey(BuildContext context, SortedSet<String> sources) {
        return Digest.of(Text.literal(context.directory().toUri().toString(), List.copyOf(sources))
                        .getBytes(UTF_8))
                .hex();
    }

    /** Waits until the engine has taken the job, and starts to follow it. */
    Capabilities start() throws InterruptedException {
        Capabilities capabilities = job.begin(Gateway::capabilities);
        ControlGrpc.newStub(connection.channel())
                .status(StatusRequest.newBuilder().setRef(job.id()).build(), status);
        return capabilities;
    }

    /** What the request for any job of this build starts from. */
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

    /** Throws what went wrong in reading the context, if anything did. */
    void requireContext() {
        ModusException fault = sender.fault();
        if (fault != null) {
            throw fault;
        }
    }

    /** Ends the job, so that no later build finds its failures still held, and waits for its last reports. */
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
