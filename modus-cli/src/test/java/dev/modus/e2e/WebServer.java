package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A web server on loopback. A path that was given no answer gets a 404. */
final class WebServer implements AutoCloseable {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server =
            Io.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
    private final Map<String, String> logins = new ConcurrentHashMap<>();
    private final Map<Long, Socat> bridges = new ConcurrentHashMap<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();

    WebServer() {
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
    }

    /** Makes the server answer at the same address in an engine's network too. */
    WebServer into(Engine engine) {
        bridges.computeIfAbsent(
                engine.pid(), pid -> Socat.into(engine, server.getAddress().getPort()));
        return this;
    }

    /** Such as {@code 127.0.0.1:PORT}. */
    String address() {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    String url(String path) {
        return "http://" + address() + path;
    }

    WebServer file(String path, String text) {
        return file(path, text.getBytes(UTF_8));
    }

    WebServer file(String path, byte[] content) {
        return handle(path, exchange -> {
            exchange.getResponseHeaders().set("Last-Modified", "Mon, 01 Jan 2024 00:00:00 GMT");
            send(exchange, 200, content);
        });
    }

    /** Announces the whole content, but hangs up after half of it. */
    WebServer cut(String path, byte[] content) {
        return handle(path, exchange -> {
            exchange.sendResponseHeaders(200, content.length);
            exchange.getResponseBody().write(content, 0, content.length / 2);
            exchange.getResponseBody().flush();
            throw new IOException("the server closes the connection of a handler that fails");
        });
    }

    /** Gives the first requests for a path to a faulty handler, and the later ones to the handler that it has now. */
    WebServer failing(String path, int times, HttpHandler fault) {
        HttpHandler sound = handlers.get(path);
        AtomicInteger left = new AtomicInteger(times);
        return handle(path, exchange -> (left.getAndDecrement() > 0 ? fault : sound).handle(exchange));
    }

    WebServer status(String path, int status) {
        return handle(path, exchange -> send(exchange, status, new byte[0]));
    }

    WebServer redirect(String path, String location) {
        return handle(path, exchange -> {
            exchange.getResponseHeaders().set("Location", location);
            send(exchange, 302, new byte[0]);
        });
    }

    /** Answers a path, or all paths below one that ends in a slash. It replaces the earlier answer. */
    WebServer handle(String path, HttpHandler handler) {
        handlers.put(path, handler);
        return this;
    }

    /** Asks for basic authentication at every path that starts with the prefix. */
    WebServer protect(String prefix, String user, String password) {
        logins.put(prefix, "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
        return this;
    }

    /** How many GET and POST requests there were for paths that start with the prefix. */
    long requests(String prefix) {
        return requests.stream().filter(path -> path.startsWith(prefix)).count();
    }

    static void send(HttpExchange exchange, int status, byte[] body) throws IOException {
        boolean empty = body.length == 0 || exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, empty ? -1 : body.length);
        if (!empty) {
            exchange.getResponseBody().write(body);
        }
        exchange.close();
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        if (!exchange.getRequestMethod().equals("HEAD")) {
            requests.add(path);
        }
        String login = exchange.getRequestHeaders().getFirst("Authorization");
        if (logins.entrySet().stream()
                .anyMatch(wanted ->
                        path.startsWith(wanted.getKey()) && !wanted.getValue().equalsIgnoreCase(login))) {
            exchange.getResponseHeaders().set("WWW-Authenticate", "Basic realm=\"test\"");
            send(exchange, 401, new byte[0]);
            return;
        }
        for (var entry : handlers.entrySet()) {
            if (entry.getKey().endsWith("/") ? path.startsWith(entry.getKey()) : path.equals(entry.getKey())) {
                entry.getValue().handle(exchange);
                return;
            }
        }
        send(exchange, 404, "not found\n".getBytes(UTF_8));
    }

    @Override
    public void close() {
        bridges.values().forEach(Socat::close);
        server.stop(0);
        threads.shutdownNow();
    }
}
