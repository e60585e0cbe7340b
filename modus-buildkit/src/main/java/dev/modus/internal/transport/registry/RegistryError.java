package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.HttpRefusal;
import dev.modus.internal.transport.net.HttpResponse;

/** An error response from a registry or its token service. */
final class RegistryError extends HttpRefusal {
    private static final long serialVersionUID = 1L;

    private final String server;

    /** Reads the server's own message from the body of a response. */
    RegistryError(String server, HttpResponse response) {
        this(server, server, response);
    }

    /** {@code speaker} is what the message calls whoever answered, and {@code server} is whose login was used. */
    RegistryError(String speaker, String server, HttpResponse response) {
        super(speaker + " answered " + response + Explanation.of(response), response);
        this.server = server;
    }

    String server() {
        return server;
    }
}
