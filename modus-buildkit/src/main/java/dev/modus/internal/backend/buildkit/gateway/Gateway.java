package dev.modus.internal.backend.buildkit.gateway;

import dev.modus.internal.backend.ShellContainer;
import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.wire.Common.CacheOptionsEntry;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.NewContainerRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.APICap;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.FileStat;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.PingRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.PongResponse;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.ReadDirRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.ReadFileRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.ReadFileResponse;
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
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.step.BasePlatforms;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The gateway calls of one job. Calls block, may come from many threads, and fail with {@link StatusRuntimeException}.
 */
public final class Gateway {
    private static final String LOCAL = "local";
    private static final String PULL = "pull";
    private static final int PIECE_SIZE = 2 << 20;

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

    /**
     * Resolves a base image. The engine looks in its own store first, unless {@code pull} is set.
     *
     * @param classicStore whether the engine is Docker with its classic store. That store answers with any local image
     *     that could run on the platform, such as arm/v7 for arm64, so its answers are checked.
     */
    public BaseImage resolve(String written, Platform platform, boolean pull, boolean classicStore) {
        if (written.equals("scratch")) {
            return BaseImage.scratch(platform);
        }
        Lookup first = lookUp(written, platform, pull ? PULL : LOCAL);
        if (pull || !classicStore) {
            return first.base();
        } else if (first.hasDigest()) {
            // The config came from the registry. The layers must too, but the digest may name a local image.
            return new BaseImage(first.base().reference(), PULL, first.base().config());
        }
        Platform local = first.base().config().platform();
        if (BasePlatforms.fits(local, platform)) {
            return first.base();
        }
        try {
            BaseImage remote = lookUp(written, platform, PULL).base();
            return BasePlatforms.prefersLocal(local, remote.config().platform(), platform) ? first.base() : remote;
        } catch (StatusRuntimeException e) {
            // The image may exist only in the store. The caller reports it if its platform will not do.
            return first.base();
        }
    }

    /** The classic store gives no digest for a local image. */
    private record Lookup(BaseImage base, boolean hasDigest) {}

    private Lookup lookUp(String written, Platform platform, String mode) {
        String reference = ImageReference.parse(written).toString();
        ResolveImageConfigResponse found = bridge.resolveImageConfig(ResolveImageConfigRequest.newBuilder()
                .setRef(reference)
                .setPlatform(LlbGraph.platform(platform))
                .setResolveMode(mode)
                .setLogName(LlbGraph.INTERNAL + "look up " + reference)
                .build());
        String named = found.getRef().isEmpty() ? reference : found.getRef();
        String pinned = found.getDigest().isEmpty() || named.contains("@") ? named : named + "@" + found.getDigest();
        ImageConfig config = ImageConfig.parse(found.getConfig().toByteArray(), written);
        String id = pinned.contains("@")
                ? null
                : Digest.of(found.getConfig().toByteArray()).toString();
        return new Lookup(
                new BaseImage(pinned, mode, config, id), !found.getDigest().isEmpty());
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
            if (isMissing(e)) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** The digest of a file of any size, which is read in pieces. */
    public Digest digest(Ref ref, String path) {
        MessageDigest hasher = Digest.sha256();
        for (long offset = 0; ; offset += PIECE_SIZE) {
            byte[] piece = bridge.readFile(ReadFileRequest.newBuilder()
                            .setRef(ref.getId())
                            .setFilePath(path)
                            .setRange(GatewayApi.FileRange.newBuilder()
                                    .setOffset(offset)
                                    .setLength(PIECE_SIZE))
                            .build())
                    .getData()
                    .toByteArray();
            hasher.update(piece);
            if (piece.length < PIECE_SIZE) {
                return Digest.of(hasher);
            }
        }
    }

    /** The entries of a directory whose names fit a pattern, which may be empty; none when there is no such directory. */
    List<FileStat> list(Ref ref, String directory, String pattern) {
        try {
            return bridge.readDir(ReadDirRequest.newBuilder()
                            .setRef(ref.getId())
                            .setDirPath(directory)
                            .setIncludePattern(pattern)
                            .build())
                    .getEntriesList();
        } catch (StatusRuntimeException e) {
            if (isMissing(e)) {
                return List.of();
            }
            throw e;
        }
    }

    /** A missing file has no status code of its own, so we go by the message. */
    private static boolean isMissing(StatusRuntimeException failure) {
        String text = EngineText.of(failure);
        return text.endsWith("no such file or directory") || text.endsWith("not a directory");
    }

    /**
     * Whether errors come with details, which alone name the files of a failed run. Docker 20.10 drops them, and no
     * capability says so. So this provokes an error, which has at least a stack trace.
     */
    public boolean sendsErrorDetails() {
        try {
            ReadFileResponse unused =
                    bridge.readFile(ReadFileRequest.newBuilder().setRef("none").build());
            return false;
        } catch (StatusRuntimeException e) {
            return !SolveError.details(e).isEmpty();
        }
    }

    /** Makes a container, in which nothing runs yet. */
    public ShellContainer newContainer(NewContainerRequest request) {
        return new GatewayContainer(bridge.getChannel(), request);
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
