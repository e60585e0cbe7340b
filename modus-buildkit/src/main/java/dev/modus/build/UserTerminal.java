package dev.modus.build;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** The terminal through which a user works with a process in a container. */
public interface UserTerminal {
    /** The size of a window, in characters. */
    record Size(int rows, int columns) {}

    /** The size that the window has now. */
    Size size();

    /** What the user types. It is read on another thread, which may still be waiting when the process has ended. */
    InputStream input();

    /** What the user sees. */
    OutputStream output();

    /**
     * Passes on each key as it is, Ctrl-C too, until the result is closed. Closing it restores the terminal.
     *
     * @param resized to be called, on any thread, whenever the window's size changes
     */
    Closeable makeRaw(Runnable resized) throws IOException;
}
