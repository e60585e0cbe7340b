package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.Content;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.apache.commons.io.input.BoundedInputStream;

/** The regular files of an archive, laid end to end in one file so that they can be read in any order. */
public final class Spool {
    /** Supplies the spool's file. It is called only when some content is read, and may write the file then. */
    public interface Location {
        Path get() throws IOException;
    }

    private final String archive;
    private final Location location;
    private long end;

    /** A spool of the named archive. The name goes into the versions of its files. */
    public Spool(String archive, Location location) {
        this.archive = archive;
        this.location = location;
    }

    /** The content of the next file. */
    public Content next(long size) {
        end += size;
        return new Part(end - size, size);
    }

    private final class Part implements Content {
        private final long offset;
        private final long size;

        Part(long offset, long size) {
            this.offset = offset;
            this.size = size;
        }

        @Override
        public long size() {
            return size;
        }

        @Override
        public InputStream open() throws IOException {
            if (size == 0) {
                return InputStream.nullInputStream();
            }
            FileChannel file = FileChannel.open(location.get());
            try {
                if (file.size() < offset + size) {
                    throw new EOFException("the files of " + archive + " are cut short");
                }
                return BoundedInputStream.builder()
                        .setInputStream(Channels.newInputStream(file.position(offset)))
                        .setMaxCount(size)
                        .get();
            } catch (IOException e) {
                file.close();
                throw e;
            }
        }

        @Override
        public String version() {
            return archive + "+" + offset;
        }

        @Override
        public Object inode() {
            return this;
        }
    }
}
