package dev.modus.source;

import java.io.IOException;
import java.io.InputStream;

/** Opens a Modusfile, its includes and its data files. Paths are separated by {@code /}. */
public interface FileOpener {
    InputStream open(String path) throws IOException;

    /** Returns a key that is equal for all paths to one file, so that the file is included only once. */
    default String identity(String path) throws IOException {
        return path;
    }
}
