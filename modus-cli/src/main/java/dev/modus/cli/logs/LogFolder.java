package dev.modus.cli.logs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The folder of logs, as one build uses it. Only the user can read it, and the oldest logs make room for new ones. */
final class LogFolder {
    static final int MAX_FILES = 200;
    static final long MAX_BYTES = 256L << 20;
    private static final int MAX_NAME_LENGTH = 60;

    private record Entry(Path file, BasicFileAttributes attributes) {}

    private final Path folder;
    // A build never deletes its own logs, because its errors name them.
    private final Set<Path> own = new HashSet<>();
    private long ownBytes;

    LogFolder(Path folder) {
        this.folder = folder;
    }

    /** Makes an empty file for a log of about this size. Its name has the time and the words of the label. */
    synchronized Path newLog(String label, long bytes) throws IOException {
        if (ownBytes + bytes > MAX_BYTES) {
            throw new IOException("the logs of this build have reached " + (MAX_BYTES >> 20) + " MiB");
        }
        String words = label.replaceAll("[^A-Za-z0-9._]+", "-").replaceAll("^-|-$", "");
        String time = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss").format(LocalDateTime.now(ZoneId.systemDefault()));
        Path file = newFile(time + "-" + words.substring(0, Math.min(words.length(), MAX_NAME_LENGTH)), ".log");
        own.add(file);
        ownBytes += bytes;
        deleteOldest();
        return file;
    }

    /** Makes an empty file that only the user can read. A number tells it from others of the same name. */
    Path newFile(String name, String extension) throws IOException {
        Files.createDirectories(folder);
        boolean posix = Files.getFileAttributeView(folder, PosixFileAttributeView.class) != null;
        if (posix) {
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
        for (int number = 1; ; number++) {
            Path file = folder.resolve(name + (number > 1 ? "-" + number : "") + extension);
            try {
                return posix
                        ? Files.createFile(
                                file,
                                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
                        : Files.createFile(file);
            } catch (FileAlreadyExistsException taken) {
                // The next number is tried.
            }
        }
    }

    @Override
    public String toString() {
        return folder.toString();
    }

    private void deleteOldest() throws IOException {
        List<Entry> others = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.log")) {
            for (Path file : files) {
                try {
                    if (!own.contains(file)) {
                        others.add(
                                new Entry(file, Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS)));
                    }
                } catch (NoSuchFileException gone) {
                    // Another build has just deleted it.
                }
            }
        }
        others.sort(Comparator.comparing((Entry entry) -> entry.attributes().lastModifiedTime())
                .reversed());
        int count = own.size();
        long bytes = ownBytes;
        for (Entry entry : others) {
            bytes += entry.attributes().size();
            if ((++count > MAX_FILES || bytes > MAX_BYTES) && entry.attributes().isRegularFile()) {
                Files.deleteIfExists(entry.file());
            }
        }
    }
}
