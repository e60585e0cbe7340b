package dev.modus.internal.step;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an image gives to the runs on it. A builder knows all of it, but the transpiler knows nothing of a base image.
 *
 * @param workdir absolute if it is known; otherwise relative to the base's
 * @param user empty for root; null if only the base knows it
 * @param shell the words that come before a run's command
 * @param environment each variable as {@code NAME=value}
 */
public record RunDefaults(String workdir, @Nullable String user, List<String> shell, List<String> environment) {
    /** The shell of a run, until {@code set_shell} chooses another. */
    public static final List<String> DEFAULT_SHELL = List.of("/bin/sh", "-c");

    public boolean knowsWorkdir() {
        return workdir.startsWith("/");
    }

    /** The same with an unknown working directory, so that relative paths stay relative. */
    public RunDefaults withoutWorkdir() {
        return new RunDefaults("", user, shell, environment);
    }
}
