package dev.modus.internal.files.layer;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/** Detects a compression from the first bytes, since media types and file names are often missing or wrong. */
public final class Compression {
    private static final byte[] GZIP = {0x1f, (byte) 0x8b, 0x08};
    private static final int BUFFER_SIZE = 1 << 16;

    private Compression() {}

    /** Decompresses gzip and zstd, which are what layers use. Anything else is passed through. */
    public static InputStream inflate(InputStream stored) throws IOException {
        InputStream in = new BufferedInputStream(stored, BUFFER_SIZE) {
            // GZIPInputStream stops between two members unless it is told that more is at hand.
            @Override
            public synchronized int available() {
                return 1;
            }
        };
        if (Arrays.equals(peek(in, GZIP.length), GZIP)) {
            return new GZIPInputStream(in, BUFFER_SIZE);
        }
        return ZstdFrames.isStart(peek(in, Integer.BYTES)) ? new ZstdInputStream(new ZstdFrames(in)) : in;
    }

    /** Whether a stream starts as zstd does. */
    public static boolean isZstd(InputStream stored) throws IOException {
        return ZstdFrames.isStart(stored.readNBytes(Integer.BYTES));
    }

    /** The next bytes of a buffered stream, which stay to be read. */
    static byte[] peek(InputStream in, int count) throws IOException {
        in.mark(count);
        byte[] bytes = in.readNBytes(count);
        in.reset();
        return bytes;
    }
}
