package dev.modus.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.context.BuildContext;
import dev.modus.gateway.Capabilities;
import dev.modus.gateway.Gateway;
import dev.modus.llb.ContextSources;
import dev.modus.llb.Graph;
import dev.modus.llb.Tree;
import dev.modus.oci.Digest;
import dev.modus.session.AgentService;
import dev.modus.session.BlobService;
import dev.modus.session.ContextService;
import dev.modus.session.LoginService;
import dev.modus.session.SecretService;
import dev.modus.session.Session;
import dev.modus.source.ModusException;
import dev.modus.source.Text;
import dev.modus.wire.Bridge.Outcome;
import dev.modus.wire.Common.Key;
import dev.modus.wire.ControlGrpc;
import dev.modus.wire.Jobs.JobRequest;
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
final class Workshop implements AutoCloseable {
    private final Connection connection;
    private final JobRequest template;
    private final Graph graph;
    private final BlobService blobs = new BlobService();
    private final ContextService sender;
    private final StatusReader status;
    private final Job job;
    private final Session session;

    Workshop(
            Connection connection,
            BuildRequest request,
            BuildContext context,
            Map<String, String> environment,
            ProgressListener progress) {
        this.connection = connection;
        JobRequest.Builder common = JobRequest.newBuilder().setSession(Job.newId());
        if (request.network() == BuildRequest.Network.HOST) {
            common.addEntitlements("network.host");
        }
        template = common.build();
        graph = new Graph(request.noCache());
        status = new StatusReader(graph, progress, request.secrets().values());
        SortedSet<String> sources = ContextSources.of(request.plans());
        sender = new ContextService(() -> context.neededBy(sources), progress);

        List<ServerServiceDefinition> services = new ArrayList<>(List.of(
                sender.bindService(),
                blobs.definition(),
                new LoginService(environment).bindService(),
                new SecretService(request.secrets()).bindService()));
        if (request.sshAgent() != null) {
            services.add(new AgentService(request.sshAgent()).bindService());
        }

        job = new Job(connection.channel(), template);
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
                .status(Key.newBuilder().setValue(job.id()).build(), status);
        return capabilities;
    }

    /** What the request for any job of this build starts from. */
    JobRequest template() {
        return template;
    }

    Graph graph() {
        return graph;
    }

    Tree context() {
        return graph.local("context", new TreeMap<>(Map.of("local.session", template.getSession())));
    }

    Gateway gateway() {
        return job.gateway();
    }

    StatusReader status() {
        return status;
    }

    BlobService blobs() {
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
        job.finish(gateway -> Outcome.getDefaultInstance());
        status.drain();
    }

    @Override
    public void close() {
        status.stop();
        job.close();
        session.close();
    }
}
