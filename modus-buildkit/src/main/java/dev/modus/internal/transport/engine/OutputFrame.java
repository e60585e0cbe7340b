package dev.modus.internal.transport.engine;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a process's output. Without a terminal, the engine sends both streams over one connection, in frames that each
 * hold a stream number, three zeros, a length and the bytes.
 */
final class OutputFrame {
    private static final int HEADER = 8;

    private final int stream;
    private final byte[] bytes;

    private OutputFrame(int stream, byte[] bytes) {
        this.stream = stream;
        this.bytes = bytes;
    }

    /** The next frame, or null after the last. */
    static @Nullable OutputFrame read(InputStream frames) throws IOException {
        byte[] head = frames.readNBytes(HEADER);
        if (head.length == 0) {
            return null;
        }
        int length = head.length < HEADER ? -1 : ByteBuffer.wrap(head).getInt(4);
        byte[] payload = frames.readNBytes(Math.max(length, 0));
        if (payload.length != length) {
            throw new EOFException("the container's output was cut short");
        }
        return new OutputFrame(head[0] == 1 ? 1 : 2, payload);
    }

    static void readAll(InputStream frames, EngineContainers.Output output) throws IOException {
        for (OutputFrame frame = read(frames); frame != null; frame = read(frames)) {
            output.write(frame.stream, frame.bytes);
        }
    }

    byte[] bytes() {
        return bytes;
    }
}
