package dev.modus.internal.files.layer;

import dev.modus.internal.util.BulkInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Rewrites a zstd stream (RFC 8878) so that aircompressor, the only decoder in pure Java, accepts it. That decoder
 * refuses a window over 8 MiB, and does not know skippable frames, in which {@code zstd:chunked} keeps its table of
 * contents.
 */
final class ZstdFrames extends BulkInputStream {
    private static final long FRAME = 0xFD2FB528L;
    private static final long SKIPPABLE_FRAME = 0x184D2A50L;
    private static final int SINGLE_SEGMENT = 0x20;
    private static final int CHECKSUM = 0x04;
    private static final int FOUR_BYTE_SIZE = 0x80;
    private static final int RUN_LENGTH_BLOCK = 1;
    private static final long DECODERS_WINDOW = 8 << 20;
    // The zstd command has the same limit by default.
    private static final long LARGEST_WINDOW = 128 << 20;

    private final InputStream in;
    private ByteBuffer piece = ByteBuffer.allocate(0);
    private boolean inFrame;
    private int checksumSize;

    ZstdFrames(InputStream in) {
        this.in = in;
    }

    /** Returns whether a stream that starts with these four bytes is a zstd stream. */
    static boolean isStart(byte[] magic) {
        return number(magic) == FRAME || isSkippable(magic);
    }

    private static boolean isSkippable(byte[] magic) {
        return (number(magic) & ~0xF) == SKIPPABLE_FRAME;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        while (!piece.hasRemaining()) {
            if (inFrame) {
                piece = block();
                continue;
            }
            byte[] magic = in.readNBytes(Integer.BYTES);
            if (magic.length == 0) {
                return -1;
            } else if (isSkippable(magic)) {
                in.skipNBytes(number(take(Integer.BYTES)));
            } else if (number(magic) == FRAME) {
                piece = header(magic);
            } else {
                throw new IOException("its zstd data is damaged");
            }
        }
        int count = Math.min(length, piece.remaining());
        piece.get(bytes, offset, count);
        return count;
    }

    private ByteBuffer header(byte[] magic) throws IOException {
        byte flags = take(1)[0];
        boolean single = (flags & SINGLE_SEGMENT) != 0;
        byte[] window = take(single ? 0 : 1);
        byte[] dictionary = take((1 << (flags & 3)) / 2);
        int sizeCode = (flags >> 6) & 3;
        byte[] contentSize = take(sizeCode == 0 && !single ? 0 : 1 << sizeCode);
        inFrame = true;
        checksumSize = (flags & CHECKSUM) == 0 ? 0 : Integer.BYTES;
        long lookBack = single ? number(contentSize) : windowSize(number(window));
        if (lookBack < 0 || lookBack > LARGEST_WINDOW) {
            throw new IOException("it is compressed with a zstd window of more than 128 MiB");
        } else if (lookBack <= DECODERS_WINDOW) {
            return joined(magic, new byte[] {flags}, window, dictionary, contentSize);
        }
        // In a single-segment frame, the decoder takes the stated size as its window, with no limit, and does not check
        // the frame against it.
        byte[] asSingle = {(byte) (FOUR_BYTE_SIZE | SINGLE_SEGMENT | (flags & 0x1F))};
        ByteBuffer size = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        return joined(magic, asSingle, dictionary, size.putInt((int) lookBack).array());
    }

    private static long windowSize(long descriptor) {
        return (8 + (descriptor & 7)) << (7 + (descriptor >> 3));
    }

    /** With the frame's checksum, if it is the last. */
    private ByteBuffer block() throws IOException {
        byte[] header = take(3);
        int fields = (int) number(header);
        inFrame = (fields & 1) == 0;
        int size = ((fields >> 1) & 3) == RUN_LENGTH_BLOCK ? 1 : fields >> 3;
        return joined(header, take(size + (inFrame ? 0 : checksumSize)));
    }

    private byte[] take(int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException("its zstd data is cut short");
        }
        return bytes;
    }

    private static long number(byte[] littleEndian) {
        return ByteBuffer.wrap(Arrays.copyOf(littleEndian, Long.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getLong();
    }

    private static ByteBuffer joined(byte[]... parts) {
        ByteBuffer all = ByteBuffer.allocate(
                Arrays.stream(parts).mapToInt(part -> part.length).sum());
        Arrays.stream(parts).forEach(all::put);
        return all.flip();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
