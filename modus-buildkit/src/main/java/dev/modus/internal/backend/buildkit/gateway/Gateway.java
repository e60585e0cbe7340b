package dev.modus.internal.backend.buildkit.gateway;

import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.wire.Bridge.Abilities;
import dev.modus.internal.backend.buildkit.wire.Bridge.Ability;
import dev.modus.internal.backend.buildkit.wire.Bridge.Fault;
import dev.modus.internal.backend.buildkit.wire.Bridge.FileQuery;
import dev.modus.internal.backend.buildkit.wire.Bridge.FoundImage;
import dev.modus.internal.backend.buildkit.wire.Bridge.GraphRequest;
import dev.modus.internal.backend.buildkit.wire.Bridge.ImageQuery;
import dev.modus.internal.backend.buildkit.wire.Bridge.Outcome;
import dev.modus.internal.backend.buildkit.wire.Bridge.Snapshot;
import dev.modus.internal.backend.buildkit.wire.Bridge.Verdict;
import dev.modus.internal.backend.buildkit.wire.Common.Nothing;
import dev.modus.internal.backend.buildkit.wire.Common.Plugin;
import dev.modus.internal.backend.buildkit.wire.LLBBridgeGrpc;
import dev.modus.internal.backend.buildkit.wire.Llb.Definition;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One job's side of the engine. Calls block, may come from many threads, and fail with {@link StatusRuntimeException}. */
public final class Gateway {
    private final LLBBridgeGrpc.LLBBridgeBlockingStub bridge;

    public Gateway(Channel channel) {
        this.bridge = LLBBridgeGrpc.newBlockingStub(channel);
    }

    /** What the engine can do. It accepts much that it cannot, and then ignores it. */
    public Capabilities capabilities() {
        Abilities abilities = bridge.ping(Nothing.getDefaultInstance());
        Set<String> enabled = new HashSet<>();
        for (List<Ability> list : List.of(abilities.getGatewayList(), abilities.getLlbList())) {
            for (Ability ability : list) {
                if (ability.getEnabled()) {
                    enabled.add(ability.getId());
                }
            }
        }
        return new Capabilities(enabled);
    }

    /** Finds a base: in the engine's store before any registry, unless {@code pull} is set. */
    public BaseImage resolve(String written, Platform platform, boolean pull) {
        String mode = pull ? "pull" : "local";
        String reference = ImageReference.parse(written).toString();
        FoundImage found = bridge.resolveImageConfig(ImageQuery.newBuilder()
                .setReference(reference)
                .setPlatform(LlbGraph.target(platform))
                .setMode(mode)
                .setVertexName(LlbGraph.INTERNAL + "look up " + reference)
                .build());
        String named = found.getReference().isEmpty() ? reference : found.getReference();
        String pinned = found.getDigest().isEmpty() || named.contains("@") ? named : named + "@" + found.getDigest();
        return new BaseImage(pinned, mode, ImageConfig.parse(found.getConfig().toByteArray(), written));
    }

    /** Builds a definition now. The job holds every step of it until the job ends. */
    public Snapshot build(Definition definition, List<Plugin> cacheImports) {
        return solve(request(definition, cacheImports).setEvaluate(true));
    }

    /** Names a definition, which is built when it is read or exported. */
    public Snapshot declare(Definition definition, List<Plugin> cacheImports) {
        return solve(request(definition, cacheImports));
    }

    private static GraphRequest.Builder request(Definition definition, List<Plugin> cacheImports) {
        return GraphRequest.newBuilder()
                .setDefinition(definition)
                .addAllCacheImports(cacheImports)
                .setAcceptOutcome(true)
                .setAcceptSnapshot(true);
    }

    private Snapshot solve(GraphRequest.Builder request) {
        return bridge.solve(request.build()).getOutcome().getOne();
    }

    /** The content of a small file; empty when there is no such file. */
    public Optional<byte[]> read(Snapshot snapshot, String path) {
        try {
            FileQuery query = FileQuery.newBuilder()
                    .setSnapshot(snapshot.getId())
                    .setPath(path)
                    .build();
            return Optional.of(bridge.readFile(query).getData().toByteArray());
        } catch (StatusRuntimeException e) {
            // No engine gives this a status code of its own.
            String text = EngineText.of(e);
            if (text.endsWith("no such file or directory") || text.endsWith("not a directory")) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** Ends the job's work, and lets the engine export the outcome. */
    public void succeed(Outcome outcome) {
        Nothing unused = bridge.return_(Verdict.newBuilder().setOutcome(outcome).build());
    }

    /** Ends the job with nothing exported. */
    public void fail(String message) {
        Fault.Builder fault =
                Fault.newBuilder().setCode(Status.Code.UNKNOWN.value()).setMessage(message);
        Nothing unused = bridge.return_(Verdict.newBuilder().setFault(fault).build());
    }
}
