package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;

/** Writes archives whose bytes depend on nothing but their members. What a plain header cannot hold goes in PAX form. */
public final class TarWriter {
    private static final int BUFFER_SIZE = 1 << 16;

    private TarWriter() {}

    /** Writes the whole archive and leaves the stream open. */
    public static void write(List<TarItem> items, OutputStream out) throws IOException {
        BufferedOutputStream buffered = new BufferedOutputStream(out, BUFFER_SIZE);
        TarArchiveOutputStream tar = new TarArchiveOutputStream(buffered, "UTF-8");
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
        tar.setAddPaxHeadersForNonAsciiNames(true);
        byte[] buffer = new byte[BUFFER_SIZE];
        for (TarItem item : items) {
            TarArchiveEntry header = header(item);
            if (!isUtf8(header)) {
                // Commons Compress holds nothing back between two members.
                writeAsBytes(header, item.entry(), buffered);
                continue;
            }
            tar.putArchiveEntry(header);
            try (InputStream content = item.entry().content().open()) {
                for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
                    tar.write(buffer, 0, count);
                }
            }
            tar.closeArchiveEntry();
        }
        tar.finish();
        buffered.flush();
    }

    private static TarArchiveEntry header(TarItem item) {
        FileEntry entry = item.entry();
        String sameFileAs = item.sameFileAs();
        TarArchiveEntry header = new TarArchiveEntry(
                entry.path().substring(1) + (entry.isDirectory() ? "/" : ""),
                sameFileAs == null ? flag(entry.type()) : TarConstants.LF_LINK);
        header.setLinkName(sameFileAs == null ? entry.linkTarget() : sameFileAs.substring(1));
        header.setMode(entry.mode());
        header.setUserId(entry.owner().uid());
        header.setGroupId(entry.owner().gid());
        header.setSize(entry.content().size());
        header.setLastModifiedTime(FileTime.from(entry.mtime().getEpochSecond(), TimeUnit.SECONDS));
        header.setDevMajor((int) (entry.device() >>> Integer.SIZE));
        header.setDevMinor((int) entry.device());
        new TreeMap<>(entry.xattrs()).forEach((name, value) -> header.addPaxHeader(PaxRecords.XATTR + name, value));
        return header;
    }

    private static boolean isUtf8(TarArchiveEntry header) {
        return ByteText.isUtf8(header.getName())
                && ByteText.isUtf8(header.getLinkName())
                && header.getExtraPaxHeaders().entrySet().stream()
                        .allMatch(pax -> ByteText.isUtf8(pax.getKey()) && ByteText.isUtf8(pax.getValue()));
    }

    /** Commons Compress writes PAX records only as UTF-8, so a member with other bytes gets its records from here. */
    private static void writeAsBytes(TarArchiveEntry header, FileEntry entry, OutputStream out) throws IOException {
        Map<String, String> values = new TreeMap<>(header.getExtraPaxHeaders());
        values.put("path", header.getName());
        if (!header.getLinkName().isEmpty()) {
            values.put("linkpath", header.getLinkName());
        }
        byte[] records = PaxRecords.encode(values);
        TarArchiveEntry pax = new TarArchiveEntry("PaxHeader", TarConstants.LF_PAX_EXTENDED_HEADER_LC);
        pax.setLastModifiedTime(FileTime.fromMillis(0));
        pax.setSize(records.length);
        writeMember(pax, new ByteContent(records), out);
        writeMember(header, entry.content(), out);
    }

    /** The header's own names are only ASCII stand-ins, and its large numbers are in base 256. */
    private static void writeMember(TarArchiveEntry header, Content content, OutputStream out) throws IOException {
        byte[] block = new byte[TarBlock.SIZE];
        header.setName(standIn(header.getName()));
        header.setLinkName(standIn(header.getLinkName()));
        header.writeEntryHeader(block, ZipEncodingHelper.getZipEncoding("UTF-8"), true);
        out.write(block);
        try (InputStream in = content.open()) {
            if (in.transferTo(out) != content.size()) {
                throw new IOException(header.getName() + " does not have the size that was stated for it");
            }
        }
        out.write(new byte[TarBlock.padding(content.size())]);
    }

    private static String standIn(String name) {
        return name.replaceAll("[^ -~]", "_");
    }

    private static byte flag(FileEntry.Type type) {
        return switch (type) {
            case FILE -> TarConstants.LF_NORMAL;
            case DIRECTORY -> TarConstants.LF_DIR;
            case SYMLINK -> TarConstants.LF_SYMLINK;
            case FIFO -> TarConstants.LF_FIFO;
            case CHARACTER_DEVICE -> TarConstants.LF_CHR;
            case BLOCK_DEVICE -> TarConstants.LF_BLK;
        };
    }
}
