package dev.modus.internal.files.usage;

import dev.modus.internal.image.oci.TempPath;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * When each cached item was last used, and which builds are running. Neither a build nor a prune waits for the other to
 * end.
 *
 * <p>A build holds a {@linkplain #lease lease}, and {@linkplain #mark marks} each item <em>before</em> it looks whether
 * the item is there. A prune spares all that was marked since the oldest lease began. A mark and a removal exclude each
 * other, so an item is either marked in time, or gone before the build looks.
 *
 * <p>A mark is the time of an empty file. The item's own time cannot serve, because that of a download goes into images.
 */
public final class UsageLog {
    private static final String DIRECTORY = "usage-v1";
    private static final String GUARD = ".lock";

    // A file lock belongs to the whole process, so it keeps other processes out but not other threads.
    private static final Object THREADS = new Object();

    /** Work that no mark may interrupt. It says whether it removed the item. */
    public interface Removal {
        boolean run() throws IOException;
    }

    private final Path directory;

    /** The log of Modus's data folder or of its cache folder. */
    public UsageLog(Path parent) {
        this.directory = parent.resolve(DIRECTORY);
    }

    /** Protects all that is marked from now on, until the lease is closed or its process ends. */
    public TempPath lease() {
        TempPath lease = TempPath.in(directory);
        try {
            Files.createDirectories(directory);
            touch(lease.path());
        } catch (IOException e) {
            // A folder that this user cannot write to may still serve a build, and this user cannot prune it.
        }
        return lease;
    }

    /** Records that an item is about to be used. Its name must be fit for a file. */
    public void mark(String name) {
        try {
            guarded(() -> {
                touch(directory.resolve(name));
                return false;
            });
        } catch (IOException e) {
            // As for a lease.
        }
    }

    private static void touch(Path file) throws IOException {
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            Files.createFile(file);
        }
        Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
    }

    /** The time of each mark, by the item's name. */
    public Map<String, Instant> marks() throws IOException {
        return times(file -> file.getFileName().toString().matches("(blob|note|download|git|snapshot|volume)-.+"));
    }

    /** When each running build began, by its lease's {@linkplain TempPath#uniqueSuffix suffix}. */
    public Map<String, Instant> leases() throws IOException {
        Map<String, Instant> leases = new HashMap<>();
        times(TempPath::isTemporary).forEach((name, began) -> {
            String suffix = TempPath.suffixOf(name);
            if (!TempPath.isAbandoned(suffix, began)) {
                leases.put(suffix, began);
            }
        });
        return leases;
    }

    /**
     * Removes an item and its mark, unless it has been marked again.
     *
     * @param seen the time that {@link #marks} gave for it, or null if it had none
     * @param start when the prune began; two marks within one tick of a coarse file system have the same time
     * @return whether it was removed
     */
    public boolean removeIfUnused(String name, @Nullable Instant seen, Instant start, Removal removal)
            throws IOException {
        Path mark = directory.resolve(name);
        return guarded(() -> {
            Instant now = timeOf(mark);
            boolean unused = now == null || (now.equals(seen) && now.isBefore(start));
            if (!unused || !removal.run()) {
                return false;
            } else if (!Files.isSymbolicLink(directory)) {
                Files.deleteIfExists(mark);
            }
            return true;
        });
    }

    private boolean guarded(Removal work) throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
        }
        synchronized (THREADS) {
            try (FileChannel guard =
                    FileChannel.open(directory.resolve(GUARD), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                guard.lock();
                return work.run();
            }
        }
    }

    private Map<String, Instant> times(Predicate<Path> wanted) throws IOException {
        Map<String, Instant> times = new HashMap<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, wanted::test)) {
            for (Path file : files) {
                Instant time = timeOf(file);
                if (time != null) {
                    times.put(file.getFileName().toString(), time);
                }
            }
        } catch (NoSuchFileException | NotDirectoryException e) {
            // Nothing has been marked.
        }
        return times;
    }

    private static @Nullable Instant timeOf(Path file) throws IOException {
        try {
            return Files.getLastModifiedTime(file, LinkOption.NOFOLLOW_LINKS).toInstant();
        } catch (NoSuchFileException e) {
            return null;
        }
    }
}
