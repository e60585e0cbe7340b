package dev.modus.builders;

import dev.modus.build.BuilderAddress;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.buildkit.BuildKitBackend;
import dev.modus.internal.backend.pool.BuilderPool;
import dev.modus.internal.backend.stepwise.docker.DockerBackend;
import dev.modus.internal.backend.stepwise.embedded.EmbeddedBackend;
import dev.modus.internal.transport.engine.Endpoints;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.net.SocketException;
import java.util.List;
import java.util.Map;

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
            return new SelectedBackend(standalone(addresses), "", null);
        } else if (buildKit && !host.isEmpty()) {
            return new SelectedBackend(standalone(List.of(parse(host))), "named by " + BUILDKIT_HOST, null);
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
        try {
            engine.ping();
        } catch (IOException e) {
            String silence = "no engine answers at " + engine.address() + ": " + Text.reason(e);
            if (choice == BackendChoice.AUTO && namedBy == null && e instanceof SocketException) {
                return new SelectedBackend(embedded(), silence, null);
            }
            throw new ModusException(
                    Diagnostic.error(null, silence)
                            .withNote("this is the engine " + (namedBy == null ? "by default" : reason))
                            .withHelp("start the engine or name another in DOCKER_HOST; --backend embedded needs none,"
                                    + " and does everything but `run`"),
                    e);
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

    private Backend standalone(List<BuilderAddress> addresses) {
        List<BuilderAddress> distinct = addresses.stream().distinct().toList();
        return distinct.size() == 1 ? daemon(distinct.get(0)) : BuilderPool.open(distinct, this::daemon, environment);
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
            return BuilderAddress.of(host);
        } catch (IllegalArgumentException e) {
            throw new ModusException(Diagnostic.error(null, BUILDKIT_HOST + ": " + e.getMessage()), e);
        }
    }
}
