package dev.modus.cli;

import dev.modus.Lockfile;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.nio.file.Path;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** The option of the commands that follow a lock file. */
final class LockOption {
    @Option(
            names = "--locked",
            order = 6,
            description = "Fail if a base, a git ref or a download is missing from Modusfile.lock.")
    private boolean locked;

    /** Reads the lock file, which is usually {@link ProgramOptions#lockfile()}. Without one, nothing is pinned. */
    Pinning open(Path file, Consumer<Diagnostic> messages) {
        Lockfile lock = Lockfile.loadIfExists(file).orElse(null);
        if (lock == null && locked) {
            throw new ModusException(Diagnostic.error(null, "--locked needs " + file + ", which does not exist")
                    .withHelp("write it with `modus lock`, and commit it"));
        }
        return new Pinning(lock, locked, messages);
    }
}
