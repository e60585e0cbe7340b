package dev.modus.internal.transport.net;

import dev.modus.internal.util.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/** Reports how many bytes have passed, often enough for a progress bar. */
public final class CountingStream extends BulkInputStream {
    private static final int STEP = 1 << 18;

    private final InputStream in;
    private final LongConsumer bytesSoFar;
    private long count;

    public CountingStream(InputStream in, LongConsumer bytesSoFar) {
        this.in = in;
        this.bytesSoFar = bytesSoFar;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        int read = in.read(bytes, offset, length);
        long before = count;
        count += Math.max(read, 0);
        if (read < 0 || count / STEP > before / STEP) {
            bytesSoFar.accept(count);
        }
        return read;
    }
}
