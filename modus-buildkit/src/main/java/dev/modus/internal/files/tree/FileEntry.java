package dev.modus.internal.files.tree;

import java.time.Instant;
import java.util.Map;

/**
 * One name in a {@link FileTree}. Its path, link target and attributes are bytes, held as {@link ByteText}.
 *
 * @param path clean and absolute, with {@code /} as the root of the tree
 * @param mode the permission bits, with setuid, setgid and sticky: at most {@code 07777}
 * @param content empty for all but a regular file
 * @param linkTarget empty for all but a symbolic link
 * @param device for a device, its major number in the high 32 bits and its minor number in the low
 * @param xattrs extended attributes by name
 */
public record FileEntry(
        String path,
        Type type,
        int mode,
        Owner owner,
        Instant mtime,
        Content content,
        String linkTarget,
        long device,
        Map<String, String> xattrs) {

    public static final int SETGID = 02000;

    /** The kinds of file that a layer can hold. */
    public enum Type {
        FILE,
        DIRECTORY,
        SYMLINK,
        FIFO,
        CHARACTER_DEVICE,
        BLOCK_DEVICE
    }

    public static FileEntry file(String path, int mode, Owner owner, Instant mtime, Content content) {
        return new FileEntry(path, Type.FILE, mode, owner, mtime, content, "", 0, Map.of());
    }

    public static FileEntry directory(String path, int mode, Owner owner, Instant mtime) {
        return new FileEntry(path, Type.DIRECTORY, mode, owner, mtime, ByteContent.EMPTY, "", 0, Map.of());
    }

    /** The path of {@code name} in a directory. */
    public static String child(String directory, String name) {
        return directory.length() == 1 ? "/" + name : directory + "/" + name;
    }

    /** The directory that holds a path. The root holds itself. */
    public static String parentOf(String path) {
        return path.substring(0, Math.max(1, path.lastIndexOf('/')));
    }

    /** The last name of a path; empty for the root. */
    public static String nameOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    public String name() {
        return nameOf(path);
    }

    public boolean isDirectory() {
        return type == Type.DIRECTORY;
    }

    public FileEntry withPath(String other) {
        return new FileEntry(other, type, mode, owner, mtime, content, linkTarget, device, xattrs);
    }

    public FileEntry withAccess(int otherMode, Owner otherOwner) {
        return new FileEntry(path, type, otherMode, otherOwner, mtime, content, linkTarget, device, xattrs);
    }

    public FileEntry withContent(Content other) {
        return new FileEntry(path, type, mode, owner, mtime, other, linkTarget, device, xattrs);
    }

    public FileEntry withMtime(Instant other) {
        return new FileEntry(path, type, mode, owner, other, content, linkTarget, device, xattrs);
    }
}
