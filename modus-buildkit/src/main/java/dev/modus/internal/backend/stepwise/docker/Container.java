package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.UserTerminal;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.engine.ContainerDetails;
import dev.modus.internal.transport.engine.EngineContainers.Invocation;
import dev.modus.internal.transport.engine.EngineContainers.Output;
import dev.modus.internal.transport.engine.EngineTerminals;
import dev.modus.source.ModusException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** A container that starts from a snapshot and is removed when it is closed. */
final class Container implements AutoCloseable {
    /** The exit code of a process that got SIGKILL. */
    static final int KILLED = 137;

    /** The label that names a container's image, if that was made for it alone and must go with it. */
    static final String OWN_IMAGE = "dev.modus.own-image";

    static final String PREFIX = "modus-build-";
    private static final List<String> NEVER_RUN = List.of("/bin/sh");
    /** An engine learns that a container has ended a little later than the processes in it do. */
    private static final Duration STATE_LAG = Duration.ofSeconds(5);

    private static final long POLL_MILLIS = 50;

    private final EngineClient docker;
    private final String name;
    private boolean started;
    private boolean running;

    private Container(EngineClient docker, String name) {
        this.name = name;
        this.docker = docker;
    }

    /** Creates a container that is never started, so that the files of a snapshot can be read. */
    static Container toRead(EngineClient docker, Snapshot snapshot) {
        return withVolumes(docker, snapshot, List.of(), List.of());
    }

    /**
     * Creates a container that is never started, so that volumes can be filled through it.
     *
     * @param scratch the paths of new volumes, which are removed with the container
     */
    static Container withVolumes(
            EngineClient docker, Snapshot snapshot, List<String> scratch, List<ObjectNode> mounts) {
        ObjectNode config = Json.object();
        scratch.forEach(config.putObject("Volumes")::putObject);
        ObjectNode host = HostConfigs.offline();
        host.putArray("Mounts").addAll(mounts);
        return create(docker, newName(), snapshot, NEVER_RUN, config, host, Map.of());
    }

    /** Creates a container that is never started, and only holds a name. */
    static Container named(EngineClient docker, String name, Snapshot snapshot, Map<String, String> labels) {
        return create(docker, name, snapshot, NEVER_RUN, Json.object(), HostConfigs.offline(), labels);
    }

    /** Creates a container with that main process. Its standard input stays open, and nothing is written to it. */
    static Container waiting(
            EngineClient docker, Snapshot snapshot, List<String> waiter, ObjectNode host, Map<String, String> labels) {
        return create(docker, newName(), snapshot, waiter, Json.object().put("OpenStdin", true), host, labels);
    }

    /** Creates a container for {@link #runMain}. A commit keeps the variables, directory and user of the process. */
    static Container create(
            EngineClient docker, Snapshot snapshot, Invocation main, ObjectNode host, Map<String, String> labels) {
        return create(docker, newName(), snapshot, main.command(), main.toJson(), host, labels);
    }

    private static String newName() {
        return PREFIX + TempPath.uniqueSuffix();
    }

    private static Container create(
            EngineClient docker,
            String name,
            Snapshot snapshot,
            List<String> command,
            ObjectNode config,
            ObjectNode host,
            Map<String, String> labels) {
        config.put("Image", snapshot.id()).set("Entrypoint", Json.array(command));
        config.set("HostConfig", host);
        labels.forEach(config.putObject("Labels")::put);
        Container container = new Container(docker, name);
        EngineClient.uninterruptibly(() -> docker.containers().create(container.name, config));
        return container;
    }

    /** A helper command of Modus, which runs as root with no variables. */
    static Invocation asRoot(List<String> command, String workdir) {
        return new Invocation(command, List.of(), workdir, "0:0");
    }

    /** Removes the containers of builds that were killed. Their names say which process made them. */
    static void removeAbandoned(EngineClient docker) {
        docker.containers().list(PREFIX).forEach((name, created) -> {
            if (TempPath.isAbandoned(name.substring(PREFIX.length()), created)) {
                Optional<String> image = docker.containers()
                        .inspect(name)
                        .map(found -> found.labels().get(OWN_IMAGE));
                remove(docker, name);
                image.ifPresent(docker::discardImage);
            }
        });
    }

    /** Returns a view of the container's files as they are now. */
    ContainerFiles files() {
        return new ContainerFiles(docker.engine(), name, docker.tempLayout());
    }

    /** For each path that is mounted in the container, where it lies on the engine's machine. */
    Map<String, String> mountSources() {
        return docker.containers()
                .inspect(name)
                .map(ContainerDetails::mountSources)
                .orElse(Map.of());
    }

    /** Starts the main process. A container that is only copied into is never started, so its image needs no shell. */
    void start() {
        docker.containers().start(name);
        started = true;
        running = true;
    }

    /** Starts the main process, and returns whether it printed what {@code isReady} waits for. */
    boolean startAndAwait(Predicate<byte[]> isReady) throws InterruptedException {
        return docker.containers().startAndAwait(name, isReady);
    }

    /** Runs a process of the started container in the user's terminal, to its end. */
    void interact(Invocation process, UserTerminal terminal) throws InterruptedException {
        new EngineTerminals(docker.engine()).exec(name, process, terminal);
    }

    /** Runs the main process to its end, and gives its exit code. */
    int runMain(Output output) throws InterruptedException {
        started = true;
        return docker.containers().run(name, output);
    }

    boolean isStarted() {
        return started;
    }

    /** Whether the main process has ended, and nobody killed it. If it still runs, this takes some seconds to say so. */
    boolean endedByItself() throws InterruptedException {
        long deadline = System.nanoTime() + STATE_LAG.toNanos();
        while (deadline - System.nanoTime() > 0) {
            Optional<ContainerDetails> details = docker.containers().inspect(name);
            Integer code =
                    details.isEmpty() ? Integer.valueOf(KILLED) : details.get().exitCode();
            if (code != null) {
                return code != KILLED;
            }
            Thread.sleep(POLL_MILLIS);
        }
        return false;
    }

    /** Runs a command of our own, as root, with no input and no output. */
    boolean succeeds(List<String> command, String workdir) throws InterruptedException {
        return run(asRoot(command, workdir), (stream, chunk) -> {}) == 0;
    }

    /** Runs a process in the started container to its end, and gives its exit code. */
    int run(Invocation process, Output output) throws InterruptedException {
        return docker.containers().exec(name, process, output);
    }

    /** Stops any process that still runs. */
    void stop() {
        if (running) {
            docker.containers().stop(name);
            running = false;
        }
    }

    /** Stops the container, commits its files as an image, and returns the image's id. */
    String commit(Map<String, String> otherLabels) {
        stop();
        return docker.containers().commit(name, otherLabels);
    }

    @Override
    public void close() {
        remove(docker, name);
    }

    /** Removes a container if it can, even after an interrupt. */
    static void remove(EngineClient docker, String name) {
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
