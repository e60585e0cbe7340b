package dev.modus.internal.transport.engine;

import dev.modus.internal.transport.net.Tls;
import java.nio.file.Path;
import java.util.Map;

/** Stands a socket of the test's own in for the default one, which may be a developer's real engine. */
public final class UnnamedEngine {
    private UnnamedEngine() {}

    public static Engine at(Path socket) {
        Endpoint endpoint = Endpoints.docker("unix://" + socket, null, Tls.Trust.AUTHORITY, Map.of());
        return new Engine(new EngineLocation(endpoint, null), Map.of());
    }
}
