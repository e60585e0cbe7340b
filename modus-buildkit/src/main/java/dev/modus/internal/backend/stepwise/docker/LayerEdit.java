package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.layer.TarWriter;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.util.ImagePaths;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.tar.TarFile;

/**
 * Changes to a committed layer that no request can make to a container, because a mount is in the way.
 *
 * @param dropIfEmpty the paths of files and directories that are left out if they hold nothing
 * @param additions files that replace the layer's own, and directories that are added if it lacks them
 */
record LayerEdit(Set<String> dropIfEmpty, List<FileEntry> additions) {
    private static final int BLOCK = TarConstants.DEFAULT_RCDSIZE;
    /** Some engines put this marker in every new directory. */
    private static final String OPAQUE = "/.wh..wh..opq";

    boolean isEmpty() {
        return dropIfEmpty.isEmpty() && additions.isEmpty();
    }

    LayerEdit alsoDropping(List<String> paths) {
        Set<String> all = new HashSet<>(dropIfEmpty);
        all.addAll(paths);
        return new LayerEdit(all, additions);
    }

    /**
     * Writes an uncompressed layer with the changes, and gives the paths that were left out. The members that stay are
     * copied byte for byte, so that nothing in their headers is lost.
     */
    Set<String> apply(Path layer, OutputStream out) throws IOException {
        try (TarFile tar = new TarFile(layer);
                FileChannel bytes = FileChannel.open(layer)) {
            Set<String> kept = kept(tar.getEntries());
            Set<String> written = new HashSet<>();
            Set<String> dropped = new HashSet<>();
            WritableByteChannel target = Channels.newChannel(out);
            long start = 0;
            for (TarArchiveEntry entry : tar.getEntries()) {
                long end = (entry.getDataOffset() + entry.getSize() + BLOCK - 1) / BLOCK * BLOCK;
                boolean stays = kept.contains(path(entry));
                (stays ? written : dropped).add(path(entry));
                while (stays && start < end) {
                    start += bytes.transferTo(start, Math.min(end, bytes.size()) - start, target);
                    if (start == bytes.size() && start < end) {
                        throw new IOException("the layer is cut short");
                    }
                }
                start = end;
            }
            TarWriter.write(
                    TarItem.of(additions.stream()
                            .filter(entry -> !written.contains(entry.path()))
                            .toList()),
                    out);
            return dropped;
        }
    }

    private Set<String> kept(List<TarArchiveEntry> entries) {
        Set<String> kept = new HashSet<>();
        for (TarArchiveEntry entry : entries) {
            String path = path(entry);
            if (!dropIfEmpty.contains(path) || entry.getSize() > 0 || entry.isSymbolicLink() || entry.isLink()) {
                while (kept.add(path)) {
                    path = FileEntry.parentOf(path);
                }
            }
        }
        additions.stream().filter(entry -> !entry.isDirectory()).forEach(entry -> kept.remove(entry.path()));
        return kept;
    }

    /** The path of a member. An opaque marker counts as its directory. */
    private static String path(TarArchiveEntry entry) {
        String path = ImagePaths.resolve("/", entry.getName());
        return path.endsWith(OPAQUE) ? FileEntry.parentOf(path) : path;
    }
}
