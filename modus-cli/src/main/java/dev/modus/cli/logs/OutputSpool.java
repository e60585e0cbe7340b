package dev.modus.cli.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.modus.cli.terminal.Humanize;
import dev.modus.internal.backend.StepLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Holds a running step's output until it is known whether the step fails. A little stays in memory, and more goes to a
 * file that has no name, so that even a killed process leaves none behind. Of a flood it keeps the start and the end.
 */
final class OutputSpool implements AutoCloseable {
    static final int MAX_HEAD_BYTES = 30 << 20;
    private static final int MAX_TAIL_BYTES = 2 << 20;
    private static final int BUFFER_BYTES = 256 << 10;

    private final LogFolder folder;
    private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    private final Deque<byte[]> tail = new ArrayDeque<>();
    private @Nullable FileChannel spilled;
    private @Nullable IOException fault;
    private long headBytes;
    private long tailBytes;
    private long droppedLines;
    private boolean clipped;

    OutputSpool(LogFolder folder) {
        this.folder = folder;
    }

    synchronized void add(String line) {
        clipped |= StepLog.isClipNotice(line);
        byte[] bytes = (Humanize.output(line) + "\n").getBytes(UTF_8);
        if (headBytes < MAX_HEAD_BYTES) {
            headBytes += bytes.length;
            buffer.writeBytes(bytes);
            if (buffer.size() >= BUFFER_BYTES) {
                spill();
            }
        } else {
            tail.add(bytes);
            for (tailBytes += bytes.length; tailBytes > MAX_TAIL_BYTES; droppedLines++) {
                tailBytes -= tail.remove().length;
            }
        }
    }

    /** A full disk must not stop a step that may yet succeed, so a fault waits until the log is wanted. */
    private void spill() {
        try {
            if (fault == null) {
                if (spilled == null) {
                    spilled = FileChannel.open(folder.newFile("running", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
                }
                buffer.writeTo(Channels.newOutputStream(spilled));
            }
        } catch (IOException e) {
            fault = e;
        }
        buffer.reset();
    }

    synchronized long size() {
        return headBytes + tailBytes;
    }

    /** Whether BuildKit said that it left out some of the output. */
    synchronized boolean isClipped() {
        return clipped;
    }

    synchronized boolean isWhole() {
        return !clipped && droppedLines == 0;
    }

    synchronized void writeTo(OutputStream out) throws IOException {
        if (fault != null) {
            throw fault;
        } else if (spilled != null) {
            Channels.newInputStream(spilled.position(0)).transferTo(out);
        }
        buffer.writeTo(out);
        if (droppedLines > 0) {
            out.write(("# Modus left out " + droppedLines + " lines here, to bound the size of this file.\n")
                    .getBytes(UTF_8));
        }
        for (byte[] line : tail) {
            out.write(line);
        }
    }

    @Override
    public synchronized void close() {
        try {
            if (spilled != null) {
                spilled.close();
            }
        } catch (IOException e) {
            // Nothing in the file is wanted any more.
        }
    }
}
