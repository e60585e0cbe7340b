package dev.modus.internal.backend.stepwise.docker;

import com.github.dockerjava.api.async.ResultCallback;
import com.github.dockerjava.api.command.InspectExecResponse;
import com.github.dockerjava.api.model.Frame;
import com.github.dockerjava.api.model.HostConfig;
import com.github.dockerjava.api.model.StreamType;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A container that starts from a snapshot and is removed when it is closed. Its main process only waits, and commands
 * run as with {@code docker exec}. So each command has its own directory, user and variables, and none of these ends up
 * in a commit.
 */
final class Container implements AutoCloseable {
    /** A command with its environment, working directory and user. */
    record Invocation(List<String> command, List<String> environment, String workdir, String user) {}

    /** Takes what a process prints: stream 1 is its standard output, and 2 its standard error. */
    interface Output {
        void write(int stream, byte[] chunk);
    }

    /** The default main process. A shell waits for as long as its standard input is open. */
    static final List<String> WAITING_SHELL = List.of("/bin/sh");

    private static final String PREFIX = "modus-build-";
    private static final long EXIT_POLL_MILLIS = 20;

    private final EngineClient docker;
    private final String name = PREFIX + TempPath.uniqueSuffix();
    private boolean started;

    private Container(EngineClient docker) {
        this.docker = docker;
    }

    /** Creates a container that is never started, so that the files of a snapshot can be read. */
    static Container toRead(EngineClient docker, Snapshot snapshot) {
        return create(docker, snapshot, WAITING_SHELL, new HostConfig().withNetworkMode("none"), Map.of());
    }

    static Container create(
            EngineClient docker, Snapshot snapshot, List<String> waiter, HostConfig host, Map<String, String> labels) {
        Container container = new Container(docker);
        EngineClient.uninterruptibly(() -> docker.call(
                "create a container",
                client -> client.createContainerCmd(snapshot.id())
                        .withName(container.name)
                        .withEntrypoint(waiter)
                        .withStdinOpen(true)
                        .withLabels(labels)
                        .withHostConfig(host)
                        .exec()));
        return container;
    }

    /** Removes the containers of builds that were killed. Their names say which process made them. */
    static void removeAbandoned(EngineClient docker) {
        var containers = docker.call(
                "list containers",
                client -> client.listContainersCmd()
                        .withShowAll(true)
                        .withNameFilter(List.of(PREFIX))
                        .exec());
        for (var container : containers) {
            String name = container.getNames()[0].replaceFirst("^/", "");
            Instant created = Instant.ofEpochSecond(container.getCreated());
            if (name.startsWith(PREFIX) && TempPath.isAbandoned(name.substring(PREFIX.length()), created)) {
                remove(docker, name);
            }
        }
    }

    /** Returns a view of the container's files as they are now. */
    ContainerFiles files() {
        return new ContainerFiles(docker.engine(), name, docker.tempLayout());
    }

    /** Starts the main process. A container that is only copied into is never started, so its image needs no shell. */
    void start() {
        docker.containers().start(name);
        started = true;
    }

    boolean isStarted() {
        return started;
    }

    /** Runs a command of our own, as root, with no input and no output. */
    boolean succeeds(List<String> command, String workdir) throws InterruptedException {
        return run(new Invocation(command, List.of(), workdir, "0:0"), (stream, chunk) -> {}) == 0;
    }

    /** Runs a process in the started container to its end, and gives its exit code. */
    long run(Invocation process, Output output) throws InterruptedException {
        String exec = docker.call(
                "run a command",
                client -> client.execCreateCmd(name)
                        .withCmd(process.command().toArray(new String[0]))
                        .withEnv(process.environment())
                        .withWorkingDir(process.workdir())
                        .withUser(process.user())
                        .withAttachStdout(true)
                        .withAttachStderr(true)
                        .exec()
                        .getId());
        follow(exec, output);
        // A process may close its output and keep running, so we poll until it has ended.
        while (true) {
            InspectExecResponse state = docker.call(
                    "wait for a command", client -> client.inspectExecCmd(exec).exec());
            if (!Boolean.TRUE.equals(state.isRunning())) {
                return Objects.requireNonNullElse(state.getExitCodeLong(), -1L);
            }
            Thread.sleep(EXIT_POLL_MILLIS);
        }
    }

    private void follow(String exec, Output output) throws InterruptedException {
        ResultCallback.Adapter<Frame> frames = new ResultCallback.Adapter<>() {
            @Override
            public void onNext(Frame frame) {
                output.write(frame.getStreamType() == StreamType.STDERR ? 2 : 1, frame.getPayload());
            }
        };
        try {
            docker.call("run a command", client -> client.execStartCmd(exec).exec(frames))
                    .awaitCompletion();
        } catch (RuntimeException e) {
            throw docker.fault("follow a command", e);
        }
    }

    /** Stops any process that still runs, commits the files as an image, and returns the image's id. */
    String commit() {
        if (started) {
            docker.containers().stop(name);
        }
        return docker.call(
                "commit a container", client -> client.commitCmd(name).exec());
    }

    @Override
    public void close() {
        remove(docker, name);
    }

    private static void remove(EngineClient docker, String name) {
        try {
            EngineClient.uninterruptibly(() -> {
                // Without this check, we would wait once more for an engine that was just found frozen.
                if (docker.engine().isAlive()) {
                    docker.containers().remove(name);
                }
            });
        } catch (ModusException e) {
            // Another build has removed it already, or the engine is gone and the next build will remove it.
        }
    }
}
