package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/** Writes archives whose bytes depend on nothing but their members. What a plain header cannot hold goes in PAX form. */
public final class TarWriter {
    static final String XATTR = "SCHILY.xattr.";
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
            tar.putArchiveEntry(header(item));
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
        new TreeMap<>(entry.xattrs()).forEach((name, value) -> {
            requireIntact(entry, name, value);
            header.addPaxHeader(XATTR + name, value);
        });
        return header;
    }

    /** Commons Compress reads attributes as UTF-8, and a damaged one could grant the wrong capabilities. */
    private static void requireIntact(FileEntry entry, String name, String value) {
        if (value.indexOf('\uFFFD') >= 0) {
            throw new ModusException(Diagnostic.error(
                            null, "this builder cannot copy the attribute " + name + " of " + Text.quote(entry.path()))
                    .withHelp("use --backend buildkit"));
        }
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
