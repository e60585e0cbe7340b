package dev.modus.build;

import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.function.Consumer;

/**
 * The files that a failed {@code run} left, which the engine keeps until this is closed. Close it before its builder.
 *
 * @see BuildOptions#onFailedRun
 */
public interface FailedRun extends AutoCloseable {
    /** The step that failed. Inside a merge it is the failed part, when the builder can tell. */
    Step step();

    /**
     * Opens an interactive shell with the run's environment, directory, user and mounts, and returns when the shell has
     * ended. It works on a copy of each cache, so nothing that is done in it lasts. Call this once, after the build.
     *
     * @param notices is told what takes time or differs from the run, before the terminal is used
     * @throws dev.modus.source.ModusException if the files hold no shell, or the engine fails
     */
    void openShell(UserTerminal terminal, Consumer<Diagnostic> notices) throws InterruptedException;

    @Override
    void close();
}
