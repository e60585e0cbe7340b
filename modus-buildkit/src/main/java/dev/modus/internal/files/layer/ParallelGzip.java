package dev.modus.internal.files.layer;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * One gzip member, compressed on several cores, which neither the JDK nor Commons Compress offers. Blocks are cut at
 * fixed places and each starts from the end of the one before, so the bytes do not depend on the number of cores.
 */
public final class ParallelGzip extends OutputStream {
    private static final byte[] HEADER = {0x1f, (byte) 0x8b, Deflater.DEFLATED, 0, 0, 0, 0, 0, 0, (byte) 0xff};
    private static final int LEVEL = 4;
    private static final int BLOCK_SIZE = 1 << 18;
    private static final int WINDOW_SIZE = 1 << 15;
    private static final int THREADS = Math.min(8, Runtime.getRuntime().availableProcessors());

    private final OutputStream out;
    private final ExecutorService compressors = Executors.newFixedThreadPool(THREADS);
    private final Deque<Future<byte[]>> pending = new ArrayDeque<>();
    private final CRC32 checksum = new CRC32();
    private ByteBuffer previous = ByteBuffer.allocate(0);
    private ByteBuffer block = ByteBuffer.allocate(BLOCK_SIZE);
    private long size;

    public ParallelGzip(OutputStream out) throws IOException {
        this.out = out;
        out.write(HEADER);
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        checksum.update(bytes, offset, length);
        size += length;
        int done = 0;
        while (done < length) {
            int count = Math.min(length - done, block.remaining());
            block.put(bytes, offset + done, count);
            done += count;
            if (!block.hasRemaining()) {
                submitBlock();
            }
        }
    }

    private void submitBlock() throws IOException {
        ByteBuffer before = previous;
        ByteBuffer full = block;
        pending.add(compressors.submit(() -> deflate(before, full, false)));
        previous = full;
        block = ByteBuffer.allocate(BLOCK_SIZE);
        drainTo(THREADS);
    }

    private void finish() throws IOException {
        byte[] last = deflate(previous, block, true);
        drainTo(0);
        out.write(last);
        out.write(ByteBuffer.allocate(2 * Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt((int) checksum.getValue())
                .putInt((int) size)
                .array());
    }

    private void drainTo(int left) throws IOException {
        try {
            while (pending.size() > left) {
                out.write(pending.remove().get());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } catch (ExecutionException e) {
            throw new IOException(e.getCause());
        }
    }

    private static byte[] deflate(ByteBuffer before, ByteBuffer block, boolean last) {
        Deflater deflater = new Deflater(LEVEL, true);
        try {
            if (before.position() > 0) {
                deflater.setDictionary(before.slice(BLOCK_SIZE - WINDOW_SIZE, WINDOW_SIZE));
            }
            deflater.setInput(block.slice(0, block.position()));
            if (last) {
                deflater.finish();
            }
            ByteArrayOutputStream compressed = new ByteArrayOutputStream(block.position() / 2);
            byte[] buffer = new byte[WINDOW_SIZE];
            int count;
            do {
                count = deflater.deflate(buffer, 0, buffer.length, last ? Deflater.NO_FLUSH : Deflater.SYNC_FLUSH);
                compressed.write(buffer, 0, count);
            } while (last ? !deflater.finished() : count == buffer.length);
            return compressed.toByteArray();
        } finally {
            deflater.end();
        }
    }

    /** Ends the member, and leaves the underlying stream open. */
    @Override
    public void close() throws IOException {
        try {
            if (!compressors.isShutdown()) {
                finish();
            }
        } finally {
            compressors.shutdownNow();
        }
    }
}
