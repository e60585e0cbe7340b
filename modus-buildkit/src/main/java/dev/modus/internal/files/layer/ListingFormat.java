package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The members of an archive as bytes, without their contents. A change here needs new keys in {@link DiskCache}. */
final class ListingFormat {
    private ListingFormat() {}

    static byte[] encode(List<TarItem> items) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            for (TarItem item : items) {
                write(item, out);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static List<TarItem> decode(byte[] bytes, Spool spool) {
        List<TarItem> items = new ArrayList<>();
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            while (in.available() > 0) {
                items.add(read(in, spool));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return items;
    }

    private static void write(TarItem item, DataOutputStream out) throws IOException {
        FileEntry entry = item.entry();
        writeText(Objects.requireNonNullElse(item.sameFileAs(), ""), out);
        writeText(entry.type().name(), out);
        out.writeInt(entry.xattrs().size());
        for (Map.Entry<String, String> xattr : new TreeMap<>(entry.xattrs()).entrySet()) {
            writeText(xattr.getKey(), out);
            writeText(xattr.getValue(), out);
        }
        out.writeLong(entry.content().size());
        writeText(entry.path(), out);
        out.writeInt(entry.mode());
        out.writeLong(entry.owner().uid());
        out.writeLong(entry.owner().gid());
        out.writeLong(entry.mtime().getEpochSecond());
        writeText(entry.linkTarget(), out);
        out.writeLong(entry.device());
    }

    private static TarItem read(DataInputStream in, Spool spool) throws IOException {
        String sameFileAs = readText(in);
        FileEntry.Type type = FileEntry.Type.valueOf(readText(in));
        Map<String, String> xattrs = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            xattrs.put(readText(in), readText(in));
        }
        long size = in.readLong();
        FileEntry entry = new FileEntry(
                readText(in),
                type,
                in.readInt(),
                new Owner(in.readLong(), in.readLong()),
                Instant.ofEpochSecond(in.readLong()),
                type == FileEntry.Type.FILE ? spool.next(size) : ByteContent.EMPTY,
                readText(in),
                in.readLong(),
                Map.copyOf(xattrs));
        return new TarItem(entry, sameFileAs.isEmpty() ? null : sameFileAs);
    }

    private static void writeText(String text, DataOutputStream out) throws IOException {
        byte[] bytes = ByteText.encode(text);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readText(DataInputStream in) throws IOException {
        return ByteText.decode(in.readNBytes(in.readInt()));
    }
}
