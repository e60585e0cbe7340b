package dev.modus.internal.transport.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.Base64;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Sends requests to any origin, through the proxies that the environment names, and reuses connections. */
public final class WebClient implements AutoCloseable {
    private final Proxies proxies;
    private final IdleTimeout idleTimeout;
    private final Function<Origin, Tls> tls;
    private final RequestLog log;
    private final Map<String, Deque<Socket>> idle = new ConcurrentHashMap<>();

    /** A client that gives up on a peer that is silent for {@code timeout}. */
    public WebClient(Map<String, String> environment, Duration timeout, Function<Origin, Tls> tls) {
        this.proxies = new Proxies(environment);
        this.idleTimeout = IdleTimeout.of(timeout);
        this.tls = tls;
        this.log = LoggedEnvironment.logOf(environment);
    }

    /** The value of an {@code Authorization} header for {@code user:password}. */
    public static String basic(String userAndPassword) {
        return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
    }

    /** Sends one request and returns its response. Redirects are not followed. */
    public HttpResponse send(Origin origin, HttpRequest request) throws IOException {
        return log.around(origin.toString(), request, () -> sendOnAnyConnection(origin, request));
    }

    /** Connects and does the TLS handshake, for at most {@code timeout}. The next request uses the connection. */
    public void handshake(Origin origin, Duration timeout) throws IOException {
        pool(origin).push(connect(origin, proxies.select(origin).orElse(null), timeout));
    }

    private Deque<Socket> pool(Origin origin) {
        return idle.computeIfAbsent(origin.toString(), unused -> new ConcurrentLinkedDeque<>());
    }

    private HttpResponse sendOnAnyConnection(Origin origin, HttpRequest request) throws IOException {
        URI proxy = proxies.select(origin).orElse(null);
        HttpRequest sent =
                proxy == null || origin.secure() ? request : authorized(request.to(origin + request.target()), proxy);
        Deque<Socket> pool = pool(origin);
        Socket kept = pool.poll();
        if (kept != null) {
            try {
                return exchange(kept, origin, sent, pool);
            } catch (EOFException | SocketException | SSLException e) {
                // Servers close idle connections silently, so only a failure on a new one counts.
            }
        }
        return exchange(connect(origin, proxy, Tls.HANDSHAKE_TIMEOUT), origin, sent, pool);
    }

    private HttpResponse exchange(Socket socket, Origin origin, HttpRequest request, Deque<Socket> pool)
            throws IOException {
        // A server may hash or copy a large upload before it answers: allow it a millisecond for each 20 kB.
        long grace = request.body() == null ? 0 : request.body().length() / 20_000;
        socket.setSoTimeout(
                (int) Math.min(Integer.MAX_VALUE, idleTimeout.interval().toMillis() + grace));
        return HttpConnection.exchange(socket, origin.authority(), request, pool::push);
    }

    private Socket connect(Origin origin, @Nullable URI proxy, Duration handshakeTimeout) throws IOException {
        Origin first = proxy == null ? origin : Origin.of(proxy);
        Socket socket;
        try {
            socket = secured(
                    Sockets.tcp(first.host(), first.port(), idleTimeout),
                    first,
                    proxy == null ? handshakeTimeout : Tls.HANDSHAKE_TIMEOUT);
        } catch (ConnectException e) {
            throw proxy == null
                    ? e
                    : new ConnectException("the proxy " + first + " does not answer: " + e.getMessage());
        }
        if (proxy == null || !origin.secure()) {
            return socket;
        }
        HttpRequest tunnel = authorized(HttpRequest.of("CONNECT", origin.hostAndPort()), proxy);
        HttpResponse answer = HttpConnection.handOver(socket, origin.hostAndPort(), tunnel);
        if (!answer.isSuccess()) {
            socket.close();
            throw new ProxyRefusal(first, answer);
        }
        return secured(socket, origin, handshakeTimeout);
    }

    private Socket secured(Socket socket, Origin origin, Duration timeout) throws IOException {
        return origin.secure()
                ? tls.apply(origin).secure(socket, origin.host(), origin.port(), "http/1.1", timeout)
                : socket;
    }

    private static HttpRequest authorized(HttpRequest request, URI proxy) {
        int at = proxy.getRawAuthority().lastIndexOf('@');
        if (at < 0) {
            return request;
        }
        String user = URLDecoder.decode(proxy.getRawAuthority().substring(0, at).replace("+", "%2B"), UTF_8);
        return request.header("Proxy-Authorization", basic(user));
    }

    @Override
    public void close() {
        for (Deque<Socket> pool : idle.values()) {
            for (Socket socket = pool.poll(); socket != null; socket = pool.poll()) {
                try {
                    socket.close();
                } catch (IOException e) {
                    // Nothing is lost, because every exchange on this connection was complete.
                }
            }
        }
    }
}
