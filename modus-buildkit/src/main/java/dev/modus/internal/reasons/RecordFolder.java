package dev.modus.internal.reasons;

import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.image.oci.HostDirectories;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.plan.Base;
import dev.modus.plan.Folder;
import dev.modus.plan.Layer;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Step;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The folder {@code records} in the user's cache, which only its owner can enter. It holds histories of builds, and the
 * listings of files that they refer to. Any of them may be missing, and many processes may share it.
 */
public final class RecordFolder {
    /** A release that changes the format of an entry raises this. */
    private static final String VERSION = "v1 ";

    private static final int MOST_ENTRIES = 2_000;
    private static final long MOST_BYTES = 64 << 20;

    private final Path directory;
    private final DiskCache entries;

    /** {@code cache} is Modus's cache directory. Nothing is made until something is written. */
    public RecordFolder(Path cache) {
        this.directory = cache.resolve("records");
        this.entries = new DiskCache(directory);
    }

    Optional<byte[]> read(String key) {
        return entries.get(VERSION + key);
    }

    void write(String key, byte[] value) {
        try {
            HostDirectories.createPrivate(directory);
            entries.put(VERSION + key, value);
        } catch (IOException e) {
            // The next build gives no reasons.
        }
    }

    /** Returns how a step's files differ from those that it had in an earlier outline, or null if those were not kept. */
    public @Nullable FileChanges changesSince(StepOutline earlier, StepFingerprint now) {
        return read(listingKey(now.step(), earlier))
                .map(bytes -> FileChanges.between(FileListing.decode(bytes), FileListing.of(now.files())))
                .orElse(null);
    }

    /** The digest of files leaves out which directory they are in, and a listing has that in its names. */
    static String listingKey(Step step, StepOutline outline) {
        List<String> parts = new ArrayList<>(List.of("files", outline.files()));
        if (step.action() instanceof Layer layer) {
            parts.addAll(layer.contextSources());
        }
        for (Step source : step.action() instanceof Base ? List.of(step) : step.inputs()) {
            if (source.action() instanceof Folder || source.action() instanceof NamedContext) {
                parts.add(source.toString());
            }
        }
        return String.join("\0", parts);
    }

    /** Removes the entries that were written longest ago, until the folder is within its bounds. */
    void trim() {
        trim(MOST_ENTRIES, MOST_BYTES);
    }

    private record Stored(Path file, long size, long written) {}

    void trim(int mostEntries, long mostBytes) {
        try {
            List<Stored> stored = list();
            stored.sort(Comparator.comparingLong(Stored::written).reversed());
            long bytes = 0;
            for (int i = 0; i < stored.size(); i++) {
                bytes += stored.get(i).size;
                if (i >= mostEntries || bytes > mostBytes) {
                    Files.deleteIfExists(stored.get(i).file);
                }
            }
        } catch (IOException e) {
            // The next build tries again.
        }
    }

    private List<Stored> list() throws IOException {
        List<Stored> stored = new ArrayList<>();
        Files.walkFileTree(directory, new SimpleFileVisitor<Path>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes status) {
                if (status.isRegularFile() && !TempPath.isTemporary(file)) {
                    stored.add(new Stored(
                            file, status.size(), status.lastModifiedTime().toMillis()));
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException removedMeanwhile) {
                return FileVisitResult.CONTINUE;
            }
        });
        return stored;
    }
}
