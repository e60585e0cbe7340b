package dev.modus.internal.transport.net;

import java.io.IOException;

/** A request that got no answer. It names the server, which may be a token service or the target of a redirect. */
public final class RequestFailure extends IOException {
    private static final long serialVersionUID = 1L;

    private final String server;

    public RequestFailure(Origin server, IOException cause) {
        super(cause.getMessage(), cause);
        this.server = server.authority();
    }

    public String server() {
        return server;
    }

    /** What went wrong, for any fault. */
    public static IOException unwrap(IOException fault) {
        return fault instanceof RequestFailure && fault.getCause() instanceof IOException cause ? cause : fault;
    }
}
