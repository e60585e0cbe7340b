package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.BuildRequest;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.transport.engine.EngineContainers.Invocation;
import dev.modus.internal.transport.engine.EngineContainers.Output;
import dev.modus.internal.util.Text;
import dev.modus.plan.Run;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Creates the container of a step, and starts its runs in it as {@code docker build} would start them. */
final class RunProcesses {
    private static final Pattern MISPLACED_MOUNT = Pattern.compile("to rootfs at (\"[^\"]*\").*not a directory");

    private final EngineClient docker;
    private final BuildRequest request;
    private final List<Run> runs;
    private final @Nullable RunShell shell;
    private final @Nullable Invocation main;
    private final List<String> waiter;
    private final Container container;
    private final @Nullable NetworkFiles networkFiles;

    /** {@code shell} is null if the step has no run, or its image has no POSIX shell. */
    RunProcesses(
            EngineClient docker,
            BuildRequest request,
            SnapshotImage image,
            List<Run> runs,
            @Nullable RunShell shell,
            ObjectNode host,
            Map<String, String> labels) {
        this.docker = docker;
        this.request = request;
        this.runs = runs;
        this.shell = shell;
        this.main = isMainProcess(runs, shell) ? invocation(image.config().resolve(runs.get(0))) : null;
        // Without a POSIX shell, the image's own waits on its standard input, once its final `-c` is left out.
        List<String> own = image.config().shell();
        this.waiter = shell == null ? own.subList(0, Math.max(1, own.size() - 1)) : shell.waiter();

        this.container = main == null
                ? Container.waiting(docker, image.snapshot(), waiter, host, labels)
                : Container.create(docker, image.snapshot(), main, host, labels);
        this.networkFiles =
                shell == null ? null : new NetworkFiles(container, shell, () -> docker.saveLayers(image.snapshot()));
    }

    /**
     * Whether the step's run is the container's main process, which has the right umask with no shell to set it. There
     * can be only one.
     */
    static boolean isMainProcess(List<Run> runs, @Nullable RunShell shell) {
        return shell == null && runs.size() == 1;
    }

    Container container() {
        return container;
    }

    /** Whether a commit holds the variables, directory and user of a run. */
    boolean leaksIntoCommit() {
        return main != null;
    }

    /** What the runs wrote to files that the engine had mounted. */
    List<FileEntry> writtenToMounts() {
        return networkFiles == null ? List.of() : networkFiles.written();
    }

    /** Asks a process, because reading the files of a started container can leave stubs in the layer. */
    boolean canEnter(String directory) throws InterruptedException {
        return directory.equals("/") || container.succeeds(waiter, directory);
    }

    /**
     * Does a run, and throws unless it succeeds.
     *
     * @param inTmpfs says that the working directory can be made only once the container has started
     * @throws NoPosixShell if the container cannot be used
     */
    void run(ResolvedRun run, boolean inTmpfs, Output output) throws InterruptedException {
        try {
            if (main == null) {
                runBesideWaiter(run, inTmpfs, output);
            } else {
                requireSuccess(container.runMain(output));
            }
        } catch (ModusException e) {
            throw explained(e);
        }
    }

    /**
     * If the waiter ends, any request here may be refused, lose its process or see it killed, in words that differ by engine
     * and by timing. So after any failure, the container's state says whether that was the cause.
     */
    private void runBesideWaiter(ResolvedRun run, boolean inTmpfs, Output output) throws InterruptedException {
        boolean isFirst = !container.isStarted();
        if (isFirst) {
            container.start();
        }
        try {
            // A real shell may print nothing too, if it has no `printf`.
            if (!isFirst || networkFiles == null || networkFiles.beforeRuns(runs) || shellAnswers()) {
                exec(run, inTmpfs, output);
                return;
            }
        } catch (ModusException e) {
            if (!docker.engine().isAlive() || shellAnswers() || !container.endedByItself()) {
                throw e;
            }
        }
        throw new NoPosixShell(waiter.get(0));
    }

    private boolean shellAnswers() throws InterruptedException {
        return shell != null && shell.answersIn(container);
    }

    private void exec(ResolvedRun run, boolean inTmpfs, Output output) throws InterruptedException {
        if (inTmpfs && !container.succeeds(List.of("mkdir", "-p", "-m", "755", run.workdir()), "/")) {
            throw new ModusException(Diagnostic.error(
                    null, "cannot make " + Text.quote(run.workdir()) + " in a tmpfs with the image's `mkdir`"));
        }
        Invocation process = invocation(run);
        requireSuccess(container.run(
                shell == null ? process : shell.withUmask(process, run.run().form()), output));
        if (networkFiles != null) {
            networkFiles.afterRun();
        }
    }

    private static void requireSuccess(int code) {
        if (code != 0) {
            throw new ModusException(Diagnostic.error(null, "exit code " + code));
        }
    }

    private Invocation invocation(ResolvedRun run) {
        return new Invocation(run.command(), RunInputs.environment(run, request), run.workdir(), run.user());
    }

    /** The engine's errors for a missing program and for a mount of the wrong kind are hard to read, so they are reworded. */
    private ModusException explained(ModusException e) {
        String program = (main == null ? waiter : main.command()).get(0);
        String message = String.valueOf(e.getMessage());
        Matcher mount = MISPLACED_MOUNT.matcher(message);
        if (message.contains("stat " + program + ": no such file") || message.contains("executable file not found")) {
            return new ModusException(Diagnostic.error(null, "the image has no " + program + " to run it with"), e);
        } else if (mount.find()) {
            return new ModusException(
                    Diagnostic.error(
                            null,
                            "cannot mount at " + mount.group(1)
                                    + ": a file cannot be mounted over a directory, nor a directory over a file"),
                    e);
        }
        return e;
    }
}
