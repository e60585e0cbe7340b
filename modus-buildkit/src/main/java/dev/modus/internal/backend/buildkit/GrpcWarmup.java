package dev.modus.internal.backend.buildkit;

import com.google.protobuf.MessageLite;
import dev.modus.internal.backend.buildkit.rpc.SocketChannels;
import dev.modus.internal.backend.buildkit.wire.ControlApi;
import dev.modus.internal.backend.buildkit.wire.ControlGrpc;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi;
import dev.modus.internal.backend.buildkit.wire.GatewayApi;
import dev.modus.internal.backend.buildkit.wire.Llb;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.plan.Platform;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import java.net.Socket;
import java.util.List;

/**
 * Loads gRPC on another thread while a command parses its arguments, because loading takes longer than a cached build.
 * It changes process-wide settings, so only {@code main} may start it, never the library.
 */
public final class GrpcWarmup {
    private static final Thread THREAD = new Thread(GrpcWarmup::warmUp, "modus-grpc-warmup");

    private GrpcWarmup() {}

    /** Starts the warm-up. Call it at most once. */
    public static void begin() {
        THREAD.setDaemon(true);
        THREAD.start();
    }

    /** Waits for the warm-up to end, because two threads that initialise the same classes can deadlock. */
    static void await() {
        try {
            THREAD.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void warmUp() {
        DeferredTls.install();
        ManagedChannel channel = SocketChannels.over(new Socket());
        try {
            ControlApi.ListWorkersResponse unused = ControlGrpc.newBlockingStub(channel)
                    .listWorkers(ControlApi.ListWorkersRequest.getDefaultInstance());
        } catch (StatusRuntimeException expected) {
            // The socket is not connected. The call is made only to load its classes.
        } finally {
            channel.shutdownNow();
        }
        // A message's schema is made by reflection when it is first written or read.
        for (MessageLite.Builder message : List.of(
                ControlApi.WorkerRecord.newBuilder(),
                ControlApi.SolveRequest.newBuilder(),
                ControlApi.StatusResponse.newBuilder(),
                GatewayApi.SolveRequest.newBuilder(),
                GatewayApi.Result.newBuilder(),
                Llb.Definition.newBuilder(),
                Llb.Op.newBuilder(),
                Llb.ExecOp.newBuilder(),
                Llb.FileAction.newBuilder(),
                FileSyncApi.Packet.newBuilder())) {
            Digest.of(message.build().toByteArray());
        }
        ImageConfig.parse(ImageConfig.scratch(Platform.host()).toJson(), "scratch");
    }
}
