package dev.modus.builders;

import dev.modus.build.BuilderAddress;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.buildkit.BuildKitBackend;
import dev.modus.internal.backend.pool.BuilderPool;
import dev.modus.internal.backend.stepwise.docker.DockerBackend;
import dev.modus.internal.backend.stepwise.embedded.EmbeddedBackend;
import dev.modus.internal.transport.engine.BuildxContainer;
import dev.modus.internal.transport.engine.BuildxStore;
import dev.modus.internal.transport.engine.Endpoints;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.net.SocketException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which backend builds. A missing engine is an error if the user named it; otherwise the next backend is tried.
 * A backend that is there but fails or freezes is always an error, since another would build with another cache.
 */
final class BackendSelector {
    private static final String BUILDKIT_HOST = "BUILDKIT_HOST";

    private final Map<String, String> environment;

    BackendSelector(Map<String, String> environment) {
        this.environment = environment;
    }

    SelectedBackend select(BackendChoice choice, List<BuilderAddress> addresses) {
        boolean buildKit = choice == BackendChoice.AUTO || choice == BackendChoice.BUILDKIT;
        String host = environment.getOrDefault(BUILDKIT_HOST, "");
        if (!addresses.isEmpty() && !buildKit) {
            throw new ModusException(Diagnostic.error(
                            null, "--builder names a BuildKit daemon, which the " + choice + " backend does not use")
                    .withHelp("leave out --builder, or --backend and MODUS_BACKEND"));
        } else if (!addresses.isEmpty()) {
            return named(addresses);
        } else if (buildKit && !host.isEmpty()) {
            return new SelectedBackend(daemon(parse(host)), "named by " + BUILDKIT_HOST, null);
        } else if (choice == BackendChoice.EMBEDDED) {
            return new SelectedBackend(embedded(), "", null);
        }
        return select(choice, Engine.find(environment));
    }

    /** Opens the chosen backend. BuildKit is tried before the engine is pinged, which usually saves a connection. */
    SelectedBackend select(BackendChoice choice, Engine engine) {
        String namedBy = engine.namedBy();
        String reason = namedBy == null ? "the default engine" : "named by " + namedBy;
        ModusException noBuildKit = null;
        if (choice != BackendChoice.DOCKER) {
            try {
                return new SelectedBackend(inDocker(engine), reason, engine);
            } catch (ModusException e) {
                noBuildKit = e;
            }
        }
        SelectedBackend fallback = ifSilent(choice, engine);
        if (fallback != null) {
            return fallback;
        }
        if (noBuildKit != null && !BuildKitBackend.isRefusal(engine, noBuildKit)) {
            throw new ModusException(
                    noBuildKit
                            .diagnostics()
                            .get(0)
                            .withHelp(
                                    "the engine answers, but its BuildKit fails: see the engine's log, or use --backend docker"),
                    noBuildKit);
        } else if (noBuildKit != null && choice == BackendChoice.BUILDKIT) {
            throw new ModusException(
                    noBuildKit.diagnostics().get(0).withHelp("--backend docker builds on an engine without BuildKit"),
                    noBuildKit);
        }
        return new SelectedBackend(
                docker(engine), noBuildKit == null ? reason : "the engine offers no BuildKit", engine);
    }

    /** Opens what {@code --builder} names. A name stands for all the nodes of that builder. */
    private SelectedBackend named(List<BuilderAddress> builders) {
        List<BuildxStore.Node> nodes = builders.stream()
                .distinct()
                .flatMap(builder -> builder.isName()
                        ? new BuildxStore(environment).nodes(builder.address()).stream()
                        : Stream.of(new BuildxStore.Remote(builder)))
                .toList();
        Map<BuilderAddress, Supplier<Backend>> daemons = new LinkedHashMap<>();
        for (BuildxStore.Node node : nodes) {
            if (node instanceof BuildxStore.Remote remote) {
                daemons.put(remote.address(), () -> daemon(remote.address()));
            } else if (node instanceof BuildxContainer container) {
                daemons.put(container.address(), () -> BuildKitBackend.standalone(container.start(), environment));
            } else if (nodes.size() == 1) {
                return select(BackendChoice.BUILDKIT, ((BuildxStore.InDocker) node).engine());
            } else {
                throw new ModusException(Diagnostic.error(
                                null, "a builder with the driver \"docker\" cannot share a build with others")
                        .withHelp("name it alone, or make a builder on that engine with `docker buildx create`"));
            }
        }
        List<BuilderAddress> addresses = List.copyOf(daemons.keySet());
        Function<BuilderAddress, Backend> connect =
                address -> Objects.requireNonNull(daemons.get(address)).get();
        return new SelectedBackend(
                addresses.size() == 1
                        ? connect.apply(addresses.get(0))
                        : BuilderPool.open(addresses, connect, environment),
                "",
                null);
    }

    /** Returns a backend with the store of the one that {@link #select} gives; null if that is named by its address. */
    @Nullable
    SelectedBackend withoutBuildKit(BackendChoice choice, List<BuilderAddress> addresses) {
        if (choice == BackendChoice.EMBEDDED || choice == BackendChoice.DOCKER) {
            return select(choice, addresses);
        } else if (!addresses.isEmpty()
                || !environment.getOrDefault(BUILDKIT_HOST, "").isEmpty()) {
            return null;
        }
        Engine engine = Engine.find(environment);
        SelectedBackend fallback = ifSilent(choice, engine);
        return fallback != null ? fallback : new SelectedBackend(docker(engine), "", engine);
    }

    /** Returns null if the engine answers, and otherwise the embedded builder, unless the user asked for an engine. */
    private @Nullable SelectedBackend ifSilent(BackendChoice choice, Engine engine) {
        try {
            engine.ping();
            return null;
        } catch (IOException e) {
            String namedBy = engine.namedBy();
            String silence = "no engine answers at " + engine.address() + ": " + Text.reason(e);
            if (choice == BackendChoice.AUTO && namedBy == null && e instanceof SocketException) {
                return new SelectedBackend(embedded(), silence, null);
            }
            throw new ModusException(
                    Diagnostic.error(null, silence)
                            .withNote("this is the engine " + (namedBy == null ? "by default" : "named by " + namedBy))
                            .withHelp("start the engine or name another in DOCKER_HOST; --backend embedded needs none,"
                                    + " and does everything but `run`"),
                    e);
        }
    }

    private Backend daemon(BuilderAddress address) {
        return BuildKitBackend.standalone(Endpoints.buildkitd(address, environment), environment);
    }

    private Backend inDocker(Engine engine) {
        return BuildKitBackend.inDocker(engine);
    }

    private Backend docker(Engine engine) {
        return new DockerBackend(engine);
    }

    private Backend embedded() {
        return new EmbeddedBackend(environment);
    }

    private static BuilderAddress parse(String host) {
        try {
            BuilderAddress address = BuilderAddress.of(host);
            if (address.isName()) {
                throw new IllegalArgumentException(
                        Text.quote(host) + " is no address; give the name of a builder to --builder");
            }
            return address;
        } catch (IllegalArgumentException e) {
            throw new ModusException(Diagnostic.error(null, BUILDKIT_HOST + ": " + e.getMessage()), e);
        }
    }
}
