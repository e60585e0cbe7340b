package dev.modus.internal.transport.net;

import java.net.ConnectException;

/** A proxy's refusal to open a tunnel. */
public final class ProxyRefusal extends ConnectException {
    private static final long serialVersionUID = 1L;

    private final boolean passing;

    ProxyRefusal(Origin proxy, HttpResponse answer) {
        super("the proxy " + proxy + " answered " + answer);
        this.passing = answer.isPassingFault();
    }

    /** Whether the same request may succeed later. */
    public boolean isPassing() {
        return passing;
    }
}
