package dev.modus.internal.backend;

import dev.modus.build.UserTerminal;
import dev.modus.internal.transport.engine.EngineContainers.Invocation;
import java.util.List;
import java.util.function.Predicate;

/** A container on the files of a failed run, with the run's network and mounts. Closing it removes it. */
public interface ShellContainer extends AutoCloseable {
    /**
     * Starts the main process as root. It must not read its input.
     *
     * @param isReady is given each chunk that the process prints, until it says yes
     * @return false if the process could not start, or ended before it was ready
     */
    boolean start(List<String> command, Predicate<byte[]> isReady) throws InterruptedException;

    /** Runs another process in the user's terminal, to its end. */
    void interact(Invocation process, UserTerminal terminal) throws InterruptedException;

    @Override
    void close();
}
