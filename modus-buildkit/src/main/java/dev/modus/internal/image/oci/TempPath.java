package dev.modus.internal.image.oci;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A name for a file or a folder that is being written. Closing removes it, unless it was moved into place. What a killed
 * process leaves behind is removed by the next one that writes in the same directory.
 */
public final class TempPath implements AutoCloseable {
    private static final String PREFIX = ".modus-tmp-";
    // A process id from another container or host cannot be checked, so such a file is judged by its age.
    private static final String PROCESS_SPACE = processSpace() + "-";
    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);
    private static final Set<Path> SWEPT = ConcurrentHashMap.newKeySet();

    private final Path path;

    private TempPath(Path path) {
        this.path = path;
    }

    /** A fresh name in an existing directory. Nothing of that name exists yet. */
    public static TempPath in(Path directory) {
        if (SWEPT.add(directory)) {
            sweep(directory);
        }
        return new TempPath(directory.resolve(PREFIX + uniqueSuffix()));
    }

    /**
     * Returns a unique suffix that identifies this process. It also names containers, which a killed process may leave
     * behind.
     */
    public static String uniqueSuffix() {
        String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
        return PROCESS_SPACE + ProcessHandle.current().pid() + "-" + unique;
    }

    /** Returns whether the process that made a suffix has ended. */
    public static boolean isAbandoned(String suffix, Instant lastUsed) {
        if (suffix.matches(PROCESS_SPACE + "\\d{1,18}-\\w+")) {
            long pid = Long.parseLong(suffix.substring(PROCESS_SPACE.length(), suffix.lastIndexOf('-')));
            return ProcessHandle.of(pid).isEmpty();
        }
        return lastUsed.plus(ABANDONED_AFTER).isBefore(Instant.now());
    }

    /** Returns whether a directory entry has the name of a temporary path. */
    public static boolean isTemporary(Path entry) {
        return entry.getFileName().toString().startsWith(PREFIX);
    }

    /** The {@linkplain #uniqueSuffix suffix} in the name of a temporary path. */
    public static String suffixOf(String name) {
        return name.substring(PREFIX.length());
    }

    /** The part of a suffix that all suffixes of one process share. */
    public static String processOf(String suffix) {
        return suffix.substring(0, Math.max(0, suffix.lastIndexOf('-')));
    }

    public Path path() {
        return path;
    }

    /** Renames the path atomically, replacing any file of that name. */
    public void moveTo(Path destination) throws IOException {
        Files.move(path, destination, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() {
        remove(path);
    }

    private static String processSpace() {
        try {
            String space = Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))
                    + Files.readString(Path.of("/proc/sys/kernel/random/boot_id"));
            return Integer.toHexString(space.hashCode());
        } catch (IOException e) {
            return "0";
        }
    }

    private static void sweep(Path directory) {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory, TempPath::isTemporary)) {
            for (Path entry : entries) {
                if (isOurs(entry) && isAbandoned(entry)) {
                    remove(entry);
                }
            }
        } catch (IOException e) {
            // A failed cleanup only wastes space. If the directory is unusable, the next write reports it.
        }
    }

    /** In a shared directory, another user could swap a folder for a link while it is being removed. */
    private static boolean isOurs(Path entry) throws IOException {
        String user = System.getProperty("user.name");
        boolean nameless = user.equals("?");
        return nameless
                || Files.getOwner(entry, LinkOption.NOFOLLOW_LINKS).getName().equals(user);
    }

    private static boolean isAbandoned(Path entry) throws IOException {
        String suffix = suffixOf(entry.getFileName().toString());
        return isAbandoned(
                suffix,
                Files.getLastModifiedTime(entry, LinkOption.NOFOLLOW_LINKS).toInstant());
    }

    private static void remove(Path root) {
        if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        try {
            HostDirectories.remove(root);
        } catch (IOException e) {
            // This must not hide the fault that ended the write. A later sweep tries again.
        }
    }
}
