package dev.modus.engine;

import dev.modus.net.Patience;
import java.io.IOException;
import java.net.Socket;

/** A place that can be connected to, any number of times. */
public final class Endpoint {
    /** Makes one connection. */
    interface Dialer {
        Socket dial(Patience patience) throws IOException;
    }

    private final String address;
    private final Dialer dialer;

    Endpoint(String address, Dialer dialer) {
        this.address = address;
        this.dialer = dialer;
    }

    /** As the user wrote it. */
    public String address() {
        return address;
    }

    /** A new connection, with any TLS already set up, that waits for its peer as long as it takes. */
    public Socket connect() throws IOException {
        return connect(Patience.ENDLESS);
    }

    Socket connect(Patience patience) throws IOException {
        return dialer.dial(patience);
    }
}
