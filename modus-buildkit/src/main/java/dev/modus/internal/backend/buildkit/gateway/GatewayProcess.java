package dev.modus.internal.backend.buildkit.gateway;

import com.google.protobuf.ByteString;
import dev.modus.build.UserTerminal;
import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.ExecMessage;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.FdMessage;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.InitMessage;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.ResizeMessage;
import dev.modus.internal.backend.buildkit.wire.LLBBridgeGrpc;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** One {@code ExecProcess} call: a process in a {@link GatewayContainer}, with its streams. */
final class GatewayProcess implements AutoCloseable {
    private final BlockingStream<ExecMessage, ExecMessage> call = new BlockingStream<>();
    private final String id;
    private String error = "";
    private boolean hasInput;
    private boolean printed;
    private boolean exited;

    GatewayProcess(Channel channel, String id) {
        this.id = id;
        StreamObserver<ExecMessage> unused = LLBBridgeGrpc.newStub(channel).execProcess(call);
    }

    void start(InitMessage.Builder process) throws IOException {
        hasInput = process.getFdsList().contains(0);
        send(ExecMessage.newBuilder().setInit(process));
    }

    /** The next chunk of either output stream, or null once the process has ended. */
    byte @Nullable [] read() throws IOException {
        try {
            return nextOutput();
        } catch (IOException e) {
            // A key that arrives after the process has ended makes the engine fail the call.
            if (exited && !Thread.currentThread().isInterrupted()) {
                return null;
            }
            throw e;
        }
    }

    private byte @Nullable [] nextOutput() throws IOException {
        for (ExecMessage message = call.receive(); message != null && !message.hasDone(); message = call.receive()) {
            if (message.hasExit()) {
                error = message.getExit().getError().getMessage().toStringUtf8();
                exited = true;
                if (hasInput) {
                    send(ExecMessage.newBuilder().setFile(FdMessage.newBuilder().setEOF(true)));
                }
            } else if (!message.getFile().getData().isEmpty()) {
                printed = true;
                return message.getFile().getData().toByteArray();
            }
        }
        return null;
    }

    /** Throws the engine's error if the process ended without any output, as it does when its user is unknown. */
    void requireStarted() throws IOException {
        if (!printed && !error.isEmpty()) {
            throw new IOException(error);
        }
    }

    /** Sends a stream to the process's input, until either of them ends. */
    void feed(InputStream input) {
        byte[] buffer = new byte[1 << 14];
        try {
            for (int read = input.read(buffer); read >= 0; read = input.read(buffer)) {
                send(ExecMessage.newBuilder()
                        .setFile(FdMessage.newBuilder().setData(ByteString.copyFrom(buffer, 0, read))));
            }
        } catch (IOException e) {
            // The process has ended, which the reader of its output sees too.
        }
    }

    /** One at a time, so that the last message carries the last size. */
    synchronized void resize(UserTerminal terminal) {
        UserTerminal.Size size = terminal.size();
        try {
            send(ExecMessage.newBuilder()
                    .setResize(ResizeMessage.newBuilder().setRows(size.rows()).setCols(size.columns())));
        } catch (IOException e) {
            // The process has ended, which the reader of its output sees too.
        }
    }

    private void send(ExecMessage.Builder message) throws IOException {
        call.send(message.setProcessID(id).build());
    }

    @Override
    public void close() {
        call.abort(Status.CANCELLED.asException());
    }
}
