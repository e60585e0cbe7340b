package dev.modus.internal.transport.engine;

import dev.modus.build.BuilderAddress;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A node of buildx's driver {@code docker-container}: a buildkitd in a container. buildx makes the container, and either of us
 * starts it.
 *
 * @param endpoint the Docker context or address of the engine that holds the container
 */
public record BuildxContainer(String builder, String container, String endpoint, Map<String, String> environment)
        implements BuildxStore.Node {
    private static final Duration START_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration POLL = Duration.ofMillis(200);

    /** Names the node in messages. Two engines may hold containers of the same name. */
    public BuilderAddress address() {
        return BuilderAddress.of("docker-container://" + container + "?on=" + endpoint);
    }

    /** Starts the container if it is stopped, and gives the way to its daemon. */
    public Endpoint start() {
        Engine engine = EngineLocation.engineAt(endpoint, environment);
        EngineContainers containers = new EngineContainers(engine);
        ContainerDetails details = containers
                .inspect(container)
                .orElseThrow(() -> new ModusException(
                        Diagnostic.error(null, "the builder " + Text.quote(builder) + " has not been started yet")
                                .withNote("the engine at " + engine.address() + " has no container " + container)
                                .withHelp("start it once with `docker buildx inspect --bootstrap " + builder + "`")));
        if (details.exitCode() != null) {
            try {
                containers.start(container);
                awaitDaemon(containers);
            } catch (ModusException e) {
                throw new ModusException(
                        Diagnostic.error(null, "cannot start the builder " + Text.quote(builder))
                                .withNote(e.diagnostics().get(0).message())
                                .withHelp("see `docker logs " + container + "`"),
                        e);
            }
        }
        return Endpoints.inContainer("docker-container://" + container, container, containers);
    }

    private void awaitDaemon(EngineContainers containers) {
        EngineContainers.Invocation probe =
                new EngineContainers.Invocation(List.of("buildctl", "debug", "workers"), List.of(), "", "");
        long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
        try {
            while (containers.exec(container, probe, (stream, chunk) -> {}) != 0) {
                if (System.nanoTime() - deadline > 0) {
                    throw new ModusException(Diagnostic.error(
                            null, "its daemon did not answer within " + START_TIMEOUT.toSeconds() + " seconds"));
                }
                Thread.sleep(POLL.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ModusException(Diagnostic.error(null, "interrupted"), e);
        }
    }
}
