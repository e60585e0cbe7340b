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
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Loads gRPC on a spare core while a command reads its arguments, since loading it takes longer than a cached build does.
 * This changes settings of the whole process, so it is for {@code main} and never done by the library.
 */
public final class GrpcWarmup {
    private static final Thread REHEARSAL = new Thread(GrpcWarmup::rehearse, "modus-head-start");

    private GrpcWarmup() {}

    /** Call it at most once. */
    public static void begin() {
        REHEARSAL.setDaemon(true);
        REHEARSAL.start();
    }

    /** Two threads that initialise the same classes can deadlock, so the real connection waits its turn. */
    static void await() {
        try {
            REHEARSAL.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void rehearse() {
        DeferredTls.install();
        // gRPC logs stack traces to stderr for faults that also reach us as failed calls.
        Logger.getLogger("").setLevel(Level.OFF);

        ManagedChannel channel = SocketChannels.over(new Socket());
        try {
            ControlApi.ListWorkersResponse unused = ControlGrpc.newBlockingStub(channel)
                    .listWorkers(ControlApi.ListWorkersRequest.getDefaultInstance());
        } catch (StatusRuntimeException expected) {
            // The socket leads nowhere.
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
