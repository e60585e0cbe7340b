package dev.modus.internal.files.context;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A regular file of the context, as it was when it was found. Reading gives those bytes or a {@link ModusException},
 * never a mixture of old and new, and never a file that has since taken its place.
 */
final class ContextFile implements Content {
    private final Path location;
    private final String name;
    private final FileStatus status;
    private final long version;
    private final boolean settled;

    ContextFile(Path location, String name, FileStatus status) {
        this.location = location;
        this.name = name;
        this.status = status;
        this.settled = status.isSettled();
        this.version = settled ? hash(status) : ThreadLocalRandom.current().nextLong();
    }

    private static long hash(FileStatus status) {
        long hash = 0;
        for (long part :
                new long[] {status.volume(), status.inode(), status.size(), nanos(status.ctime()), nanos(status.mtime())
                }) {
            hash = (hash ^ part) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    private static long nanos(Instant time) {
        return time.getEpochSecond() * 1_000_000_000 + time.getNano();
    }

    @Override
    public long size() {
        return status.size();
    }

    @Override
    public String version() {
        return Long.toHexString(version);
    }

    @Override
    public boolean isSettled() {
        return settled;
    }

    @Override
    public @Nullable Object inode() {
        return status.links() > 1 ? List.of(status.volume(), status.inode()) : null;
    }

    @Override
    public InputStream open() throws IOException {
        try {
            // The check is made before opening too, since opening a FIFO in the file's place would block for ever.
            requireUnchanged();
            return new CheckedStream(Files.newInputStream(location, LinkOption.NOFOLLOW_LINKS));
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    private void requireUnchanged() throws IOException {
        if (!FileStatus.of(location).isSameVersionAs(status)) {
            throw changed(name, "changed");
        }
    }

    static ModusException unreadable(String name, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return changed(name, "vanished");
        }
        return new ModusException(
                Diagnostic.error(null, "cannot read " + ByteText.quote(name) + " in the context: " + Text.reason(cause))
                        .withHelp("make it readable, or list it in " + IgnoreRules.FILE_NAME),
                cause);
    }

    private static ModusException changed(String name, String how) {
        return new ModusException(
                Diagnostic.error(null, ByteText.quote(name) + " " + how + " while the context was read")
                        .withHelp("build again once nothing writes to it, or list it in " + IgnoreRules.FILE_NAME));
    }

    /** Withholds the last bytes until the file is known to be unchanged. */
    private final class CheckedStream extends InputStream {
        private final InputStream file;
        private long remaining = status.size();

        CheckedStream(InputStream file) {
            this.file = file;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException();
            } else if (length == 0) {
                return 0;
            } else if (remaining == 0) {
                return -1;
            }
            try {
                int count = file.read(buffer, offset, (int) Math.min(length, remaining));
                if (count < 0) {
                    throw changed(name, "changed");
                }
                remaining -= count;
                if (remaining == 0) {
                    requireUnchanged();
                }
                return count;
            } catch (IOException e) {
                throw unreadable(name, e);
            }
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
