package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads tar archives as Go's {@code archive/tar} does, since engines unpack layers with that. Commons Compress will not
 * do: it loses bytes that are not UTF-8, applies global headers, and wants padding after the last file. Every member's
 * path stays below the target directory, even if it is named {@code ../x}.
 */
public final class TarReader {
    private static final int BUFFER_SIZE = 1 << 16;
    private static final int MAX_EXTENSION = 1 << 20;

    private final InputStream in;
    private final String directory;
    private final OutputStream contents;
    private final LongFunction<Content> nextContent;
    private final byte[] buffer = new byte[BUFFER_SIZE];

    private TarReader(InputStream in, String directory, OutputStream contents, LongFunction<Content> nextContent) {
        this.in = in;
        this.directory = directory;
        this.contents = contents;
        this.nextContent = nextContent;
    }

    /**
     * Reads the members of an archive, and leaves the streams open.
     *
     * @param contents receives the bytes of all regular files, one after another
     * @param nextContent gives, for the size of each of these in turn, the means to read it again
     */
    public static List<TarItem> read(
            InputStream in, String directory, OutputStream contents, LongFunction<Content> nextContent)
            throws IOException {
        TarReader reader = new TarReader(in, directory, contents, nextContent);
        List<TarItem> items = new ArrayList<>();
        for (TarItem item = reader.next(); item != null; item = reader.next()) {
            items.add(item);
        }
        return items;
    }

    /** Reads the header of the first member, which has no content, such as the directory that an archive is of. */
    public static FileEntry readFirst(InputStream in, String directory) throws IOException {
        TarItem first = new TarReader(in, directory, OutputStream.nullOutputStream(), size -> ByteContent.EMPTY).next();
        if (first == null) {
            throw TarBlock.cutShort();
        }
        return first.entry();
    }

    /** Reads a member, with the extension headers before it: PAX records, and GNU's long name and long link. */
    private @Nullable TarItem next() throws IOException {
        PaxRecords pax = PaxRecords.NONE;
        String longName = "";
        String longLink = "";
        for (TarBlock header = nextHeader(); header != null; header = nextHeader()) {
            switch (header.type()) {
                case 'x' -> pax = PaxRecords.parse(extension(header));
                case 'g' -> extension(header);
                case 'L' -> longName = extensionText(header);
                case 'K' -> longLink = extensionText(header);
                default -> {
                    String name = longName.isEmpty() ? pax.text("path", header.name()) : longName;
                    String link = longLink.isEmpty() ? pax.text("linkpath", header.linkName()) : longLink;
                    return member(header, pax, pax.text("GNU.sparse.name", name), link);
                }
            }
        }
        return null;
    }

    private @Nullable TarBlock nextHeader() throws IOException {
        TarBlock block = new TarBlock(in.readNBytes(TarBlock.SIZE));
        if (!block.isEmpty()) {
            block.verify();
            return block;
        } else if (!new TarBlock(in.readNBytes(TarBlock.SIZE)).isEmpty()) {
            throw new IOException("the tar archive goes on after an empty block");
        }
        return null;
    }

    private byte[] extension(TarBlock header) throws IOException {
        long size = header.size();
        if (size < 0 || size > MAX_EXTENSION) {
            throw new IOException("the tar archive has an extension header of more than 1 MiB");
        }
        byte[] bytes = TarBlock.readFully(in, (int) size);
        skipPadding(size);
        return bytes;
    }

    private String extensionText(TarBlock header) throws IOException {
        byte[] bytes = extension(header);
        return new TarBlock(bytes).text(0, bytes.length);
    }

    private TarItem member(TarBlock header, PaxRecords pax, String name, String link) throws IOException {
        FileEntry.Type type = type(header.type(), name);
        boolean hardLink = header.type() == '1';
        FileEntry entry = new FileEntry(
                below(name),
                type,
                header.mode(),
                new Owner(pax.number("uid", header.uid()), pax.number("gid", header.gid())),
                pax.mtime(header.mtime()),
                type == FileEntry.Type.FILE && !hardLink ? content(header, pax) : ByteContent.EMPTY,
                type == FileEntry.Type.SYMLINK ? link : "",
                header.device(),
                pax.xattrs());
        return new TarItem(entry, hardLink ? below(link) : null);
    }

    private static FileEntry.Type type(char flag, String name) throws IOException {
        return switch (flag) {
            case '\0' -> name.endsWith("/") ? FileEntry.Type.DIRECTORY : FileEntry.Type.FILE;
            case '0', '1', '7', 'S' -> FileEntry.Type.FILE;
            case '2' -> FileEntry.Type.SYMLINK;
            case '3' -> FileEntry.Type.CHARACTER_DEVICE;
            case '4' -> FileEntry.Type.BLOCK_DEVICE;
            case '5' -> FileEntry.Type.DIRECTORY;
            case '6' -> FileEntry.Type.FIFO;
            default ->
                throw new IOException(Text.quote(name) + " has the unknown type " + Text.quote(String.valueOf(flag)));
        };
    }

    private Content content(TarBlock header, PaxRecords pax) throws IOException {
        long stored = pax.number("size", header.size());
        if (stored < 0) {
            throw new IOException("a file in the tar archive has a negative size");
        }
        SparseMap map = SparseMap.read(header, pax, stored, in);
        long end = 0;
        for (SparseMap.Extent extent : map.extents()) {
            fillHole(extent.offset() - end);
            transfer(extent.length());
            end = extent.offset() + extent.length();
        }
        fillHole(map.size() - end);
        skipPadding(stored);
        return nextContent.apply(map.size());
    }

    private void fillHole(long size) throws IOException {
        if (size > 0) {
            Arrays.fill(buffer, (byte) 0);
        }
        for (long left = size; left > 0; left -= BUFFER_SIZE) {
            emit((int) Math.min(left, BUFFER_SIZE));
        }
    }

    private void transfer(long size) throws IOException {
        for (long left = size; left > 0; left -= BUFFER_SIZE) {
            int count = (int) Math.min(left, BUFFER_SIZE);
            if (in.readNBytes(buffer, 0, count) < count) {
                throw TarBlock.cutShort();
            }
            emit(count);
        }
    }

    private void emit(int count) throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
        contents.write(buffer, 0, count);
    }

    /** The archive may end here, as those of {@code umoci insert} do. */
    private void skipPadding(long size) throws IOException {
        in.readNBytes(buffer, 0, TarBlock.padding(size));
    }

    private String below(String name) {
        return ImagePaths.clean(directory + ImagePaths.resolve("/", name));
    }
}
