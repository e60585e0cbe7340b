package dev.modus.internal.backend.buildkit.session;

import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.wire.Common.BytesMessage;
import java.io.IOException;
import java.io.OutputStream;

/** Adapts a call that carries {@code BytesMessage}s to Java's byte streams. */
final class Chunks {
    private Chunks() {}

    /** Copies all that the peer sends. */
    static void receive(BlockingStream<BytesMessage, BytesMessage> call, OutputStream out) throws IOException {
        for (BytesMessage chunk = call.receive(); chunk != null; chunk = call.receive()) {
            chunk.getData().writeTo(out);
        }
    }

    /** A stream that sends each write as one message. */
    static OutputStream sender(BlockingStream<BytesMessage, BytesMessage> call) {
        return new OutputStream() {
            @Override
            public void write(int one) throws IOException {
                write(new byte[] {(byte) one}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                call.send(BytesMessage.newBuilder()
                        .setData(ByteString.copyFrom(bytes, offset, length))
                        .build());
            }
        };
    }
}
