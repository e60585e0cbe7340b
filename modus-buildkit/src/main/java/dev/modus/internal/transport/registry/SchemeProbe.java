package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.transport.net.ProxyRefusal;
import dev.modus.internal.transport.net.Tls;
import dev.modus.internal.transport.net.WebClient;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * Finds out whether a registry that may use plain HTTP has TLS. TLS is tried first and wins, so that a password is not
 * sent in the clear without need. No probe carries credentials.
 *
 * @param challenged is given a 401, which saves the first real request from being refused
 */
record SchemeProbe(WebClient web, RegistryAddress address, Consumer<HttpResponse> challenged) {
    // Some plain servers never answer a handshake, because they wait for the end of a line.
    private static final Duration FIRST_HANDSHAKE_TIMEOUT = Duration.ofSeconds(1);
    private static final int TLS_ATTEMPTS = 3;

    Origin origin() throws IOException {
        Origin secure = address.origin(true);
        Origin plain = address.origin(false);
        return (secure.port() == plain.port() ? portLacksTls(secure, plain) : onlyPort80Serves(secure, plain))
                ? plain
                : secure;
    }

    private boolean portLacksTls(Origin secure, Origin plain) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                web.handshake(secure, FIRST_HANDSHAKE_TIMEOUT);
                return false;
            } catch (IOException e) {
                if (e instanceof ConnectException && !(e instanceof ProxyRefusal)) {
                    throw e;
                } else if (!mayBeChance(e) || attempt == TLS_ATTEMPTS) {
                    return mayLackTls(e) && answers(plain);
                }
            }
        }
    }

    private boolean onlyPort80Serves(Origin secure, Origin plain) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                // Port 443 may belong to another service, which does not know the path.
                return status(secure) == 404 && answers(plain);
            } catch (IOException e) {
                if (!mayBeChance(e) || attempt == TLS_ATTEMPTS) {
                    return mayLackTls(e) && answers(plain);
                }
            }
        }
    }

    private static boolean mayBeChance(IOException fault) {
        return fault instanceof ProxyRefusal refusal
                ? refusal.isPassing()
                : !(fault instanceof ConnectException) && Tls.wasDropped(fault);
    }

    /** A certificate that either side rejects shows that there is TLS, and is no reason to do without it. */
    private static boolean mayLackTls(IOException fault) {
        return Tls.metPlainText(fault) || Tls.wasDropped(fault) || fault instanceof SocketTimeoutException;
    }

    /** A TLS port answers plain HTTP with a 400, a redirect or an alert, or closes the connection. */
    private boolean answers(Origin plain) throws IOException {
        try {
            int status = status(plain);
            return status != 400 && status / 100 != 3;
        } catch (ProtocolException | EOFException | SocketException e) {
            return false;
        }
    }

    private int status(Origin origin) throws IOException {
        try (HttpResponse response = web.send(origin, HttpRequest.of("GET", address.root()))) {
            if (response.status() == 401) {
                challenged.accept(response);
            }
            return response.status();
        }
    }
}
