package dev.modus.source;

import java.io.IOException;
import java.io.InputStream;

/** Where a Modusfile, its includes and its data files are read from. Paths are separated by {@code /}. */
public interface FileOpener {
    InputStream open(String path) throws IOException;

    /** Text that is equal for all paths to one file, so that a file is included once. */
    default String identity(String path) throws IOException {
        return path;
    }
}
