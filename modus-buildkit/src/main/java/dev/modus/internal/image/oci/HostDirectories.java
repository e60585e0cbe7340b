package dev.modus.internal.image.oci;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;

/** Finds, makes, unlocks and removes directories of this machine. */
public final class HostDirectories {
    private HostDirectories() {}

    /** The directory for temporary files: {@code TMPDIR}, or else the JVM's. */
    public static Path temporary(Map<String, String> environment) {
        return chosen(environment, "TMPDIR", "java.io.tmpdir");
    }

    /** The user's home: {@code HOME}, or else the JVM's. */
    public static Path home(Map<String, String> environment) {
        return chosen(environment, "HOME", "user.home");
    }

    private static Path chosen(Map<String, String> environment, String variable, String property) {
        String value = environment.getOrDefault(variable, "");
        return Path.of(value.isEmpty() ? System.getProperty(property) : value);
    }

    /** Makes a directory that only its owner can enter, unless it exists. */
    public static Path createPrivate(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
            if (isUnix(directory)) {
                Files.setAttribute(directory, "unix:mode", 0700);
            }
        }
        return directory;
    }

    /** Says whether it worked. A {@code java.io.File} would do, but it cannot hold a name that is not UTF-8. */
    public static boolean setWritable(Path directory, boolean writable) {
        if (!isUnix(directory)) {
            return directory.toFile().setWritable(writable);
        }
        try {
            int mode = (int) Files.getAttribute(directory, "unix:mode") & 07777;
            Files.setAttribute(directory, "unix:mode", writable ? mode | 0200 : mode & ~0200);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isUnix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    /** Removes a file, or a directory with all that it holds. It follows no links. */
    public static void remove(Path root) throws IOException {
        Files.walkFileTree(root, new SimpleFileVisitor<Path>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                // An image's file system may hold directories that their owner cannot write to.
                setWritable(directory, true);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                Files.delete(file);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult postVisitDirectory(Path directory, IOException failure) throws IOException {
                Files.delete(directory);
                return FileVisitResult.CONTINUE;
            }
        });
    }
}
