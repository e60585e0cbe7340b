package dev.modus.internal.files.context;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.modus.internal.files.tree.FileEntry;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;

/**
 * What {@code lstat} says of a file.
 *
 * @param mode the type and the permission bits
 * @param ctime when the file last changed in any way. Unlike the mtime, no program can set it.
 * @param links how many names the file has
 * @param deviceNumber for a device, as {@link FileEntry#device()} has it
 */
record FileStatus(
        int mode, long size, Instant mtime, Instant ctime, long volume, long inode, long links, long deviceNumber) {
    private static final boolean UNIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
    private static final int TYPE = 0170000;
    private static final int REGULAR = 0100000;
    private static final int DIRECTORY = 0040000;
    private static final int SYMLINK = 0120000;
    private static final int FIFO = 0010000;
    private static final int CHARACTER_DEVICE = 0020000;
    private static final int BLOCK_DEVICE = 0060000;

    static FileStatus of(Path path) throws IOException {
        if (!UNIX) {
            return portable(Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS));
        }
        Map<String, Object> values =
                Files.readAttributes(path, "unix:mode,size,lastModifiedTime,ctime,dev,ino,nlink,rdev", NOFOLLOW_LINKS);
        return new FileStatus(
                (int) number(values, "mode"),
                number(values, "size"),
                time(values, "lastModifiedTime"),
                time(values, "ctime"),
                number(values, "dev"),
                number(values, "ino"),
                number(values, "nlink"),
                majorAndMinor(number(values, "rdev")));
    }

    /**
     * Reads the status on Windows. There are no modes, so everything is 0755, as with Docker. There is no ctime, so
     * every file counts as just changed.
     */
    private static FileStatus portable(BasicFileAttributes file) {
        int type = file.isDirectory() ? DIRECTORY : REGULAR;
        int mode = (file.isSymbolicLink() ? SYMLINK : type) | 0755;
        return new FileStatus(mode, file.size(), file.lastModifiedTime().toInstant(), Instant.MAX, 0, 0, 1, 0);
    }

    private static long number(Map<String, Object> values, String name) {
        return ((Number) Objects.requireNonNull(values.get(name))).longValue();
    }

    private static Instant time(Map<String, Object> values, String name) {
        return ((FileTime) Objects.requireNonNull(values.get(name))).toInstant();
    }

    private static long majorAndMinor(long linuxDevice) {
        return ((linuxDevice >> 8) & 0xfff) << 32 | (linuxDevice & 0xff) | ((linuxDevice >> 12) & 0xfff00);
    }

    /** The type in an image. A layer cannot hold a socket, so that becomes an empty file, as it does with Docker. */
    FileEntry.Type type() {
        return switch (mode & TYPE) {
            case DIRECTORY -> FileEntry.Type.DIRECTORY;
            case SYMLINK -> FileEntry.Type.SYMLINK;
            case FIFO -> FileEntry.Type.FIFO;
            case CHARACTER_DEVICE -> FileEntry.Type.CHARACTER_DEVICE;
            case BLOCK_DEVICE -> FileEntry.Type.BLOCK_DEVICE;
            default -> FileEntry.Type.FILE;
        };
    }

    boolean isRegularFile() {
        return (mode & TYPE) == REGULAR;
    }

    boolean isSameVersionAs(FileStatus other) {
        return inode == other.inode
                && volume == other.volume
                && size == other.size
                && mtime.equals(other.mtime)
                && ctime.equals(other.ctime);
    }

    /** Whether a further write would change the ctime. It does not while the file system's clock is on the same tick. */
    boolean isSettled() {
        boolean coarse = ctime.equals(ctime.truncatedTo(ChronoUnit.SECONDS));
        return ctime.isBefore(Instant.now().minusMillis(coarse ? 2_000 : 20));
    }
}
