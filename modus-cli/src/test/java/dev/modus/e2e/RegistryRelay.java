package dev.modus.e2e;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands in front of a real registry, notes each request, and spoils the ones that a test names. */
final class RegistryRelay implements AutoCloseable {
    /** What happens to a request in place of being passed on. */
    interface Fault {
        void inflict(RegistryRelay relay, HttpExchange exchange) throws IOException, InterruptedException;
    }

    /** {@code line} is the method, a space, the path and the query. */
    record Request(String line, String authorization) {}

    private record Rule(String pattern, AtomicInteger left, Fault fault) {}

    static final int ALWAYS = Integer.MAX_VALUE;
    static final Fault STALL = (relay, exchange) -> new CountDownLatch(1).await();
    static final Fault CUT_SHORT = (relay, exchange) -> {
        HttpResponse<byte[]> real = relay.forward(exchange);
        begin(exchange, real);
        exchange.getResponseBody().write(real.body(), 0, real.body().length / 2);
        exchange.getResponseBody().flush();
        throw new IOException("the server hangs up on a handler that fails");
    };
    static final Fault ONE_WRONG_BYTE = (relay, exchange) -> {
        HttpResponse<byte[]> real = relay.forward(exchange);
        real.body()[real.body().length / 2] ^= 1;
        reply(exchange, real);
    };

    private static final Set<String> OWN_HEADERS =
            Set.of("connection", "content-length", "expect", "host", "transfer-encoding", "upgrade");
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final String upstream;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server =
            Io.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    private final List<Rule> rules = new CopyOnWriteArrayList<>();
    private final List<Request> requests = new CopyOnWriteArrayList<>();

    RegistryRelay(String upstream) {
        this.upstream = upstream;
        server.setExecutor(threads);
        server.createContext("/", exchange -> Io.run(() -> serve(exchange)));
        server.start();
    }

    /** Answers with a status, and headers given as name, value, name, value. */
    static Fault status(int status, String... headers) {
        return (relay, exchange) -> {
            exchange.getRequestBody().readAllBytes();
            for (int i = 0; i < headers.length; i += 2) {
                exchange.getResponseHeaders().add(headers[i], headers[i + 1]);
            }
            exchange.sendResponseHeaders(status, -1);
        };
    }

    int port() {
        return server.getAddress().getPort();
    }

    String address() {
        return "127.0.0.1:" + port();
    }

    /** Spoils the next so many requests whose line starts with a match of the pattern. */
    RegistryRelay spoil(String pattern, int times, Fault fault) {
        rules.add(new Rule(pattern + ".*", new AtomicInteger(times), fault));
        return this;
    }

    /** Forgets its faults and the requests so far. */
    void mend() {
        rules.clear();
        requests.clear();
    }

    List<Request> requests(String pattern) {
        return requests.stream()
                .filter(each -> each.line().matches(pattern + ".*"))
                .toList();
    }

    void await(String pattern) {
        Io.await(() -> pattern + " among " + requests, () -> !requests(pattern).isEmpty());
    }

    private void serve(HttpExchange exchange) throws IOException, InterruptedException {
        String line = exchange.getRequestMethod() + " " + exchange.getRequestURI();
        requests.add(new Request(line, exchange.getRequestHeaders().getFirst("Authorization")));
        Fault fault = rules.stream()
                .filter(rule -> line.matches(rule.pattern()) && rule.left().getAndDecrement() > 0)
                .map(Rule::fault)
                .findFirst()
                .orElse((relay, plain) -> reply(plain, forward(plain)));
        fault.inflict(this, exchange);
        exchange.close();
    }

    /** The real registry's answer, to the request with some headers replaced: name, value, name, value. */
    HttpResponse<byte[]> forward(HttpExchange exchange, String... replaced) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create("http://" + upstream + exchange.getRequestURI()))
                .method(
                        exchange.getRequestMethod(),
                        HttpRequest.BodyPublishers.ofByteArray(
                                exchange.getRequestBody().readAllBytes()))
                .header("X-Forwarded-Host", address());
        exchange.getRequestHeaders().forEach((name, values) -> {
            if (!OWN_HEADERS.contains(name.toLowerCase(Locale.ROOT))) {
                values.forEach(value -> request.header(name, value));
            }
        });
        for (int i = 0; i < replaced.length; i += 2) {
            request.setHeader(replaced[i], replaced[i + 1]);
        }
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    }

    static void reply(HttpExchange exchange, HttpResponse<byte[]> real) throws IOException {
        begin(exchange, real);
        if (real.body().length > 0) {
            exchange.getResponseBody().write(real.body());
        }
    }

    private static void begin(HttpExchange exchange, HttpResponse<byte[]> real) throws IOException {
        exchange.getResponseHeaders().putAll(real.headers().map());
        exchange.getResponseHeaders().remove("Transfer-Encoding");
        exchange.sendResponseHeaders(real.statusCode(), real.body().length == 0 ? -1 : real.body().length);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
