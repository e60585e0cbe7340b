package dev.modus.internal.backend.buildkit.gateway;

import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.wire.Common.CacheOptionsEntry;
import dev.modus.internal.backend.buildkit.wire.GatewayApi;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.APICap;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.PingRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.PongResponse;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.ReadFileRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.ResolveImageConfigRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.ResolveImageConfigResponse;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Result;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.ReturnRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.ReturnResponse;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.SolveRequest;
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

/**
 * The gateway calls of one job. Calls block, may come from many threads, and fail with {@link StatusRuntimeException}.
 */
public final class Gateway {
    private final LLBBridgeGrpc.LLBBridgeBlockingStub bridge;

    public Gateway(Channel channel) {
        this.bridge = LLBBridgeGrpc.newBlockingStub(channel);
    }

    /** Asks what the engine supports. An engine silently ignores many fields that it does not know. */
    public Capabilities capabilities() {
        PongResponse pong = bridge.ping(PingRequest.getDefaultInstance());
        Set<String> enabled = new HashSet<>();
        for (List<APICap> list : List.of(pong.getFrontendAPICapsList(), pong.getLLBCapsList())) {
            for (APICap cap : list) {
                if (cap.getEnabled()) {
                    enabled.add(cap.getID());
                }
            }
        }
        return new Capabilities(enabled);
    }

    /** Resolves a base image. The engine looks in its own store first, unless {@code pull} is set. */
    public BaseImage resolve(String written, Platform platform, boolean pull) {
        String mode = pull ? "pull" : "local";
        String reference = ImageReference.parse(written).toString();
        ResolveImageConfigResponse found = bridge.resolveImageConfig(ResolveImageConfigRequest.newBuilder()
                .setRef(reference)
                .setPlatform(LlbGraph.platform(platform))
                .setResolveMode(mode)
                .setLogName(LlbGraph.INTERNAL + "look up " + reference)
                .build());
        String named = found.getRef().isEmpty() ? reference : found.getRef();
        String pinned = found.getDigest().isEmpty() || named.contains("@") ? named : named + "@" + found.getDigest();
        return new BaseImage(pinned, mode, ImageConfig.parse(found.getConfig().toByteArray(), written));
    }

    /** Builds a definition now. The engine keeps the result of each step until the job ends. */
    public Ref build(Definition definition, List<CacheOptionsEntry> cacheImports) {
        return solve(request(definition, cacheImports).setEvaluate(true));
    }

    /** Returns a ref without building it. The engine builds it when it is read or exported. */
    public Ref declare(Definition definition, List<CacheOptionsEntry> cacheImports) {
        return solve(request(definition, cacheImports));
    }

    private static SolveRequest.Builder request(Definition definition, List<CacheOptionsEntry> cacheImports) {
        return SolveRequest.newBuilder()
                .setDefinition(definition)
                .addAllCacheImports(cacheImports)
                .setAllowResultReturn(true)
                .setAllowResultArrayRef(true);
    }

    private Ref solve(SolveRequest.Builder request) {
        return bridge.solve(request.build()).getResult().getRef();
    }

    /** The content of a small file; empty when there is no such file. */
    public Optional<byte[]> read(Ref ref, String path) {
        try {
            ReadFileRequest request = ReadFileRequest.newBuilder()
                    .setRef(ref.getId())
                    .setFilePath(path)
                    .build();
            return Optional.of(bridge.readFile(request).getData().toByteArray());
        } catch (StatusRuntimeException e) {
            // A missing file has no status code of its own, so we go by the message.
            String text = EngineText.of(e);
            if (text.endsWith("no such file or directory") || text.endsWith("not a directory")) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** Ends the job's work, and lets the engine export the result. */
    public void succeed(Result result) {
        ReturnResponse unused =
                bridge.return_(ReturnRequest.newBuilder().setResult(result).build());
    }

    /** Ends the job with nothing exported. */
    public void fail(String message) {
        GatewayApi.Status.Builder error = GatewayApi.Status.newBuilder()
                .setCode(Status.Code.UNKNOWN.value())
                .setMessage(message);
        ReturnResponse unused =
                bridge.return_(ReturnRequest.newBuilder().setError(error).build());
    }
}
