package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.util.ImagePaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Reads tar archives. Every member's path stays below the target directory, even if it is named {@code ../x}. */
public final class TarReader {
    private static final int BUFFER_SIZE = 1 << 16;

    private TarReader() {}

    /**
     * Reads the members of an archive, and leaves the streams open.
     *
     * @param contents receives the bytes of all regular files, one after another
     * @param nextContent gives, for the size of each of these in turn, the means to read it again
     */
    public static List<TarItem> read(
            InputStream in, String directory, OutputStream contents, LongFunction<Content> nextContent)
            throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8");
        List<TarItem> items = new ArrayList<>();
        byte[] buffer = new byte[BUFFER_SIZE];
        for (TarArchiveEntry header = tar.getNextEntry(); header != null; header = tar.getNextEntry()) {
            FileEntry entry = entry(header, directory);
            if (header.isLink()) {
                items.add(new TarItem(entry, below(directory, header.getLinkName())));
            } else if (entry.type() == FileEntry.Type.FILE) {
                items.add(new TarItem(entry.withContent(nextContent.apply(transfer(tar, contents, buffer))), null));
            } else {
                items.add(new TarItem(entry, null));
            }
        }
        return items;
    }

    private static long transfer(InputStream in, OutputStream out, byte[] buffer) throws IOException {
        long size = 0;
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException();
            }
            out.write(buffer, 0, count);
            size += count;
        }
        return size;
    }

    private static FileEntry entry(TarArchiveEntry header, String directory) {
        Map<String, String> xattrs = new HashMap<>();
        header.getExtraPaxHeaders().forEach((key, value) -> {
            if (key.startsWith(TarWriter.XATTR)) {
                xattrs.put(key.substring(TarWriter.XATTR.length()), value);
            }
        });
        return new FileEntry(
                below(directory, header.getName()),
                type(header),
                header.getMode() & 07777,
                new Owner(header.getLongUserId(), header.getLongGroupId()),
                header.getLastModifiedTime().toInstant(),
                ByteContent.EMPTY,
                header.isSymbolicLink() ? header.getLinkName() : "",
                (long) header.getDevMajor() << Integer.SIZE | header.getDevMinor(),
                Map.copyOf(xattrs));
    }

    private static String below(String directory, String name) {
        return ImagePaths.clean(directory + ImagePaths.resolve("/", name));
    }

    private static FileEntry.Type type(TarArchiveEntry header) {
        if (header.isSymbolicLink()) {
            return FileEntry.Type.SYMLINK;
        } else if (header.isDirectory()) {
            return FileEntry.Type.DIRECTORY;
        } else if (header.isFIFO()) {
            return FileEntry.Type.FIFO;
        } else if (header.isCharacterDevice()) {
            return FileEntry.Type.CHARACTER_DEVICE;
        }
        return header.isBlockDevice() ? FileEntry.Type.BLOCK_DEVICE : FileEntry.Type.FILE;
    }
}
