package dev.modus.internal.files.tree;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The bytes of a regular file, which are read only when they are needed. */
public interface Content {
    long size();

    /** A stream of exactly {@link #size()} bytes. */
    InputStream open() throws IOException;

    /** A short text that is different whenever the bytes are. It is cheap: it does not read a file. */
    String version();

    /** Whether the {@link #version} stays the same until the bytes change. It does not for a file that was just written. */
    default boolean isSettled() {
        return true;
    }

    /** What all hard links to this file have in common, or null if it is known to have none. */
    default @Nullable Object inode() {
        return null;
    }
}
