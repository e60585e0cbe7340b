package dev.modus.internal.backend.buildkit;

import com.google.protobuf.MessageLite;
import dev.modus.internal.backend.buildkit.rpc.SocketChannels;
import dev.modus.internal.backend.buildkit.wire.Bridge;
import dev.modus.internal.backend.buildkit.wire.Common.Nothing;
import dev.modus.internal.backend.buildkit.wire.ControlGrpc;
import dev.modus.internal.backend.buildkit.wire.Jobs;
import dev.modus.internal.backend.buildkit.wire.Llb;
import dev.modus.internal.backend.buildkit.wire.Sync;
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
            Jobs.Workers unused = ControlGrpc.newBlockingStub(channel).listWorkers(Nothing.getDefaultInstance());
        } catch (StatusRuntimeException expected) {
            // The socket leads nowhere.
        } finally {
            channel.shutdownNow();
        }
        // A message's schema is made by reflection when it is first written or read.
        for (MessageLite.Builder message : List.of(
                Jobs.Worker.newBuilder(),
                Jobs.JobRequest.newBuilder(),
                Jobs.Report.newBuilder(),
                Bridge.GraphRequest.newBuilder(),
                Bridge.Outcome.newBuilder(),
                Llb.Definition.newBuilder(),
                Llb.Op.newBuilder(),
                Llb.Exec.newBuilder(),
                Llb.FileChange.newBuilder(),
                Sync.Packet.newBuilder())) {
            Digest.of(message.build().toByteArray());
        }
        ImageConfig.parse(ImageConfig.scratch(Platform.host()).toJson(), "scratch");
    }
}
