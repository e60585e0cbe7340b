package dev.modus.internal.files.tree;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the hard links in a series of entries. Of the names of one file, the first in the series is the plain file. */
public final class HardLinks {
    private final Map<Object, String> firstPaths = new HashMap<>();

    /** The path at which this entry's file has come before, if it has. Call it once for each entry, in order. */
    public @Nullable String earlierPath(FileEntry entry) {
        Object inode = entry.content().inode();
        return inode == null ? null : firstPaths.putIfAbsent(inode, entry.path());
    }
}
