package dev.modus.internal.backend.buildkit.session;

import com.google.protobuf.ByteString;
import dev.modus.internal.backend.GoFileMode;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.Stat;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.HardLinks;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Describes the context's files to the engine, which transfers a file again only if its size, mode or mtime changed.
 *
 * <p>That check would miss new content with an old mtime. So we replace the part of each mtime below the millisecond with
 * a hash of the file's version. Files from the same millisecond share one hash, so {@code make} orders them as before.
 * The cache ignores mtimes and a layer keeps only whole seconds, so neither is affected.
 */
final class ContextListing {
    private static final long NANOS_PER_MILLI = 1_000_000;

    private final Map<Long, Long> versionsByMilli = new HashMap<>();
    private final HardLinks hardLinks = new HardLinks();

    ContextListing(List<FileEntry> entries) {
        for (FileEntry entry : entries) {
            if (entry.type() == FileEntry.Type.FILE) {
                long milli = entry.mtime().toEpochMilli();
                long hash = versionsByMilli.getOrDefault(milli, 0L);
                versionsByMilli.put(
                        milli, mix(mix(hash, entry.path()), entry.content().version()));
            }
        }
    }

    private static long mix(long seed, String text) {
        long hash = seed;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    /** Call it once for each entry, in order. */
    Stat describe(FileEntry entry) {
        long milli = entry.mtime().toEpochMilli();
        long version = Math.floorMod(versionsByMilli.getOrDefault(milli, 0L), NANOS_PER_MILLI);
        String sameFile = hardLinks.earlierPath(entry);
        return Stat.newBuilder()
                .setPath(bytes(entry.path().substring(1)))
                .setMode(GoFileMode.of(entry))
                .setSize(entry.content().size() + bytes(entry.linkTarget()).size())
                .setModTime(milli * NANOS_PER_MILLI + version)
                .setLinkname(bytes(sameFile == null ? entry.linkTarget() : sameFile.substring(1)))
                .setDevmajor(entry.device() >>> 32)
                .setDevminor(entry.device() & 0xFFFF_FFFFL)
                .build();
    }

    private static ByteString bytes(String name) {
        return ByteString.copyFrom(ByteText.encode(name));
    }
}
