package dev.modus.internal.transport.engine;

import dev.modus.internal.transport.net.IdleTimeout;
import java.io.IOException;
import java.net.Socket;

/** The address of an engine or a daemon, with the means to connect to it any number of times. */
public final class Endpoint {
    /** Makes one connection. Where there is TLS, it announces the protocol. */
    interface Dialer {
        Socket dial(IdleTimeout idleTimeout, String protocol) throws IOException;
    }

    private final String address;
    private final Dialer dialer;

    Endpoint(String address, Dialer dialer) {
        this.address = address;
        this.dialer = dialer;
    }

    /** Returns the address as the user wrote it. */
    public String address() {
        return address;
    }

    /** A new connection for gRPC, with any TLS already set up, that waits for its peer as long as it takes. */
    public Socket connect() throws IOException {
        return grpc(IdleTimeout.ENDLESS);
    }

    Socket grpc(IdleTimeout idleTimeout) throws IOException {
        return dialer.dial(idleTimeout, "h2");
    }

    Socket http(IdleTimeout idleTimeout) throws IOException {
        return dialer.dial(idleTimeout, "http/1.1");
    }
}
