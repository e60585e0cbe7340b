package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.Variables;
import dev.modus.internal.transport.engine.EngineContainers.Invocation;
import dev.modus.plan.Run;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The POSIX shell through which a container's runs are started. Runs are started as with {@code docker exec}, so that
 * several can share a container and none of their settings ends up in a commit. Such a process inherits the engine's
 * umask, and its orphans go to the container's main process. The shell mends both, with nothing added to the image.
 */
record RunShell(String program) {
    private static final String STANDARD = RunDefaults.DEFAULT_SHELL.get(0);
    private static final String SET_UMASK = "umask 022; ";
    private static final int ANSWER = 42;

    /** A way to choose the shell of a step, such as {@link #find}. */
    interface Finder {
        /** Counts every image as having no POSIX shell. */
        Finder NONE = (own, runs, image) -> Optional.empty();

        Optional<RunShell> find(String own, List<Run> runs, FileTree image);
    }

    /**
     * The image's own shell if that is a POSIX one, or else {@code /bin/sh} if the image has it. If a run needs the image's
     * shell anyway, it is not looked for.
     */
    static Optional<RunShell> find(String own, List<Run> runs, FileTree image) {
        boolean needed = runs.stream().anyMatch(run -> run.form() != Run.Form.EXEC);
        if (isPosix(own) && (needed || (own.startsWith("/") && exists(own, image)))) {
            return Optional.of(new RunShell(own));
        }
        return exists(STANDARD, image) ? Optional.of(new RunShell(STANDARD)) : Optional.empty();
    }

    private static boolean exists(String path, FileTree image) {
        return image.find(image.resolve(path)) != null;
    }

    private static boolean isPosix(String program) {
        return FileEntry.nameOf(program).matches("(a|ba|da|k)?sh");
    }

    /** The command that runs a script with arguments. */
    List<String> script(String text, List<String> arguments) {
        List<String> words = new ArrayList<>(List.of(program, "-c", text, program));
        words.addAll(arguments);
        return words;
    }

    /** Whether this shell runs a script in a started container. It does not once the container has ended. */
    boolean answersIn(Container container) throws InterruptedException {
        try {
            Invocation question = Container.asRoot(script("exit " + ANSWER, List.of()), "/");
            return container.run(question, (stream, chunk) -> {}) == ANSWER;
        } catch (ModusException e) {
            return false;
        }
    }

    /** A main process that waits forever. A shell reaps orphans only while it waits for a child, hence the subshell. */
    List<String> waiter() {
        return script("until (read -r line; exit 0); do :; done", List.of());
    }

    /** The same process with the umask 022, which the runs of every other builder have. */
    Invocation withUmask(Invocation run, Run.Form form) {
        List<String> words = new ArrayList<>(run.command());
        int last = words.size() - 1;
        if (form != Run.Form.EXEC && takesPrefix(words.subList(0, last))) {
            words.set(last, SET_UMASK + words.get(last));
        } else {
            // Some shells do not pass on a variable such as `my.option`, so `env` sets those again.
            List<String> odd = run.environment().stream()
                    .filter(variable -> variable.contains("=") && !Variables.isShellName(variable.split("=", 2)[0]))
                    .toList();
            if (!odd.isEmpty() && !isPosix(words.get(0))) {
                words.addAll(0, odd);
                words.addAll(0, List.of("env", "--"));
            }
            // The shell exports these two, and a program that is started without one would not have them.
            String unset = Stream.of("SHLVL", "PWD")
                    .filter(name -> !Variables.isSet(run.environment(), name))
                    .map(name -> "unset " + name + "; ")
                    .collect(Collectors.joining());
            words = script(SET_UMASK + unset + "exec \"$@\"", words);
        }
        return new Invocation(words, run.environment(), run.workdir(), run.user());
    }

    /**
     * Whether {@code umask} can go in front of the script that this shell gets. With a login shell it cannot, because the
     * profile may choose another umask, which must win.
     */
    private static boolean takesPrefix(List<String> shell) {
        return isPosix(shell.get(0))
                && shell.get(shell.size() - 1).matches("-[a-z]*c[a-z]*")
                && shell.stream().noneMatch(word -> word.matches("--login|-[a-z]*l[a-z]*"));
    }
}
