package dev.modus.internal.transport.net;

import dev.modus.internal.util.BulkInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;

/**
 * The body of a response. It has a stated length, comes in chunks, or lasts until the connection ends. Reading fails if
 * it is cut short.
 */
final class HttpBody extends BulkInputStream {
    static final long CHUNKED = -1;
    static final long UNTIL_CLOSE = -2;

    /** Is called once when the body is closed, and is told whether the connection is ready for the next response. */
    interface Release {
        void release(boolean atEnd) throws IOException;
    }

    private final InputStream in;
    private final long framing;
    private final Release release;
    private long remaining;
    private boolean started;
    private volatile boolean ended;
    private boolean closed;

    /** {@code framing} is a length or one of the two constants. */
    HttpBody(InputStream in, long framing, Release release) {
        this.in = in;
        this.framing = framing;
        this.release = release;
        this.remaining = framing == UNTIL_CLOSE ? Long.MAX_VALUE : Math.max(framing, 0);
        this.ended = framing == 0;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        if (!ended && remaining == 0) {
            nextChunk();
        }
        if (ended) {
            return -1;
        }
        int read = in.read(bytes, offset, (int) Math.min(length, remaining));
        if (read < 0 && framing != UNTIL_CLOSE) {
            throw new EOFException("the answer was cut short, " + remaining + " bytes before its end");
        }
        remaining -= Math.max(read, 0);
        ended = read < 0 || (remaining == 0 && framing != CHUNKED);
        return read;
    }

    private void nextChunk() throws IOException {
        if (started) {
            HttpConnection.readLine(in);
        }
        started = true;
        String size = HttpConnection.readLine(in).split(";", 2)[0].strip();
        if (!size.matches("\\p{XDigit}{1,15}")) {
            throw new ProtocolException("the answer holds a damaged chunk");
        }
        remaining = Long.parseLong(size, 16);
        if (remaining == 0) {
            HttpConnection.readHeaders(in);
            ended = true;
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (!closed) {
            closed = true;
            release.release(ended && framing != UNTIL_CLOSE);
        }
    }
}
