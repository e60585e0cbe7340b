package dev.modus.internal.backend;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.UserTerminal;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.transport.engine.EngineContainers.Invocation;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The shell at a failed run, as both engine builders open it. The container's main process copies the caches as root and
 * then waits, and the user's shell is a second process.
 *
 * @param imageShell the program that the image runs its commands with
 * @param environment the run's variables, with its proxies and secrets
 * @param caches the paths of the writable caches. The container has an empty directory at each, and shows the real cache,
 *     read-only, at {@link #originalOf}.
 */
public record StepShell(String imageShell, List<String> environment, String workdir, String user, List<String> caches) {
    private static final String STANDARD = RunDefaults.DEFAULT_SHELL.get(0);
    private static final String READY = "modus: ready\n";

    /**
     * Its arguments are pairs of a cache and the place for its copy. It then waits for a child that has stopped itself, which
     * needs no other program and no input, and lets the shell reap orphans.
     */
    private static final String PREPARE = """
            PATH=/bin:/usr/bin:$PATH
            while [ $# != 0 ]; do cp -a "$1/." "$2" 2>&1; shift 2; done
            echo modus: ready
            "$0" -c 'kill -STOP $$'
            """;

    /** The directory is gone if it was in a tmpfs, or if the command removed it. */
    private static final String ENTER = """
            umask 022
            [ -d "$1" ] || mkdir -p "$1"
            cd "$1"
            unset OLDPWD SHLVL
            exec "$0"
            """;

    /** Where the container shows the real cache of that index in {@link #caches}. */
    public static String originalOf(int cache) {
        return ResolvedRun.OWN_MOUNTS + "cache-" + cache;
    }

    /** Returns when the user has left the shell. Each program that may be a shell is tried in a new container. */
    public void open(Supplier<ShellContainer> containers, UserTerminal terminal, Consumer<Diagnostic> notices)
            throws InterruptedException {
        if (!caches.isEmpty()) {
            notices.accept(Diagnostic.notice(
                    null, "the shell gets a copy of the cache at " + String.join(" and at ", caches)));
        }
        String printed = "";
        for (String program : programs()) {
            try (ShellContainer container = containers.get()) {
                ByteArrayOutputStream output = new ByteArrayOutputStream();
                boolean ready = container.start(prepare(program), chunk -> {
                    output.writeBytes(chunk);
                    return output.toString(UTF_8).endsWith(READY);
                });
                printed = output.toString(UTF_8)
                        .replace(READY, "")
                        .strip()
                        .lines()
                        .findFirst()
                        .orElse("");
                if (ready) {
                    if (!printed.isEmpty() && !caches.isEmpty()) {
                        notices.accept(Diagnostic.warning(null, "the copy of a cache is incomplete: " + printed)
                                .withNote("the real caches are in " + ResolvedRun.OWN_MOUNTS + ", read-only"));
                    }
                    List<String> command = List.of(program, "-c", ENTER, program, workdir);
                    container.interact(new Invocation(command, environment, "/", user), terminal);
                    return;
                }
            }
        }
        Diagnostic error = Diagnostic.error(
                        null,
                        "cannot open a shell: the step's files have no working " + String.join(" or ", programs()))
                .withHelp("copy a shell, such as a static busybox, to " + STANDARD + " before this step");
        throw new ModusException(printed.isEmpty() ? error : error.withNote(printed));
    }

    /** The image's own shell comes first, so that the failed command can be typed again. It may be Python, though. */
    private List<String> programs() {
        boolean isShell = imageShell.matches("(.*/)?(a|ba|da|k|mk|z)?sh");
        return isShell && !imageShell.equals(STANDARD) ? List.of(imageShell, STANDARD) : List.of(STANDARD);
    }

    private List<String> prepare(String program) {
        List<String> command = new ArrayList<>(List.of(program, "-c", PREPARE, program));
        for (int i = 0; i < caches.size(); i++) {
            command.addAll(List.of(originalOf(i), caches.get(i)));
        }
        return command;
    }

    /** Leaves out the environment, which may hold secrets. */
    @Override
    public String toString() {
        return "a shell in " + workdir;
    }
}
