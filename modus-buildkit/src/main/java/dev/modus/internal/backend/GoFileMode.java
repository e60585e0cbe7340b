package dev.modus.internal.backend;

import dev.modus.internal.files.tree.FileEntry;

/** The bits of Go's {@code FileMode}, in which Docker and BuildKit give the type and the mode of a file. */
public final class GoFileMode {
    public static final int DIRECTORY = 1 << 31;
    public static final int SYMLINK = 1 << 27;
    public static final int SETGID = 1 << 22;

    private static final int DEVICE = 1 << 26;
    private static final int FIFO = 1 << 25;
    private static final int CHARACTER_DEVICE = 1 << 21;

    private GoFileMode() {}

    public static int of(FileEntry entry) {
        int type = switch (entry.type()) {
            case FILE -> 0;
            case DIRECTORY -> DIRECTORY;
            case SYMLINK -> SYMLINK;
            case BLOCK_DEVICE -> DEVICE;
            case CHARACTER_DEVICE -> DEVICE | CHARACTER_DEVICE;
            case FIFO -> FIFO;
        };
        int setIds = (entry.mode() & 06000) << 12;
        int sticky = (entry.mode() & 01000) << 11;
        return type | setIds | sticky | (entry.mode() & 0777);
    }
}
