package dev.modus.builders;

import dev.modus.build.BuildOptions;
import dev.modus.build.Builder;
import dev.modus.build.BuilderAddress;
import dev.modus.internal.transport.net.LoggedEnvironment;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Map;

/**
 * Opens builders.
 *
 * <pre>{@code
 * try (Builder builder = Builders.open()) {
 *     BuildResult result = builder.build(BuildRequest.of(context, plan).request(), ProgressListener.SILENT);
 * }
 * }</pre>
 */
public final class Builders {
    private Builders() {}

    /**
     * Opens the best builder that can be found through this process's environment.
     *
     * @throws ModusException when the environment names an engine that does not answer
     */
    public static Builder open() {
        return open(BackendChoice.AUTO);
    }

    /**
     * Opens a builder of the chosen kind, found through this process's environment.
     *
     * @throws ModusException when it does not answer
     */
    public static Builder open(BackendChoice choice) {
        return open(choice, List.of(), System.getenv());
    }

    /**
     * Connects to a builder. Nothing is written to disk.
     *
     * @param addresses standalone BuildKit daemons, or builders of buildx, to share the answers among. With none, {@code
     *     BUILDKIT_HOST} is read, and without that the engine is found as the {@code docker} command finds it.
     * @param environment read in place of the process's: for engines, logins, proxies and the embedded builder's store
     * @throws ModusException when a builder that was named does not answer
     */
    public static Builder open(BackendChoice choice, List<BuilderAddress> addresses, Map<String, String> environment) {
        Map<String, String> fixed = new LoggedEnvironment(environment, LoggedEnvironment.logOf(environment));
        LazyBackend backend = new LazyBackend(new BackendSelector(fixed), choice, addresses);
        backend.open();
        return new CheckedBuilder(backend, fixed);
    }

    /**
     * As {@link #open(BackendChoice, List, Map)}, but connects only once there is something to build. Use it with {@link
     * BuildOptions#changed}. Until then, {@link Builder#platform} is the Docker engine's, or else this machine's. If the builder
     * turns out to have another, {@link Builder#build} fails before any work, and the query must be planned again.
     */
    public static Builder openLazily(
            BackendChoice choice, List<BuilderAddress> addresses, Map<String, String> environment) {
        Map<String, String> fixed = new LoggedEnvironment(environment, LoggedEnvironment.logOf(environment));
        return new CheckedBuilder(new LazyBackend(new BackendSelector(fixed), choice, addresses), fixed);
    }
}
