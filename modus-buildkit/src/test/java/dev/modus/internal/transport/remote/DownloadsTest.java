package dev.modus.internal.transport.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.transport.net.WebClient;
import dev.modus.plan.Download;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class DownloadsTest {
    private static final byte[] BODY = "release".getBytes(UTF_8);
    private static final String CHECKSUM = Digest.of(BODY).toString();

    @TempDir
    Path cache;

    private final List<HttpServer> servers = new ArrayList<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private Map<String, String> environment = Map.of();

    @AfterEach
    void stopTheServers() {
        servers.forEach(server -> server.stop(0));
    }

    @Test
    void aPinnedFileNeedsNoNetworkAgainUnlessItIsDamaged() throws IOException {
        String url = "http://" + serve(DownloadsTest::sendFile) + "/a%20b.tgz?v=1";

        FileEntry first = fetch(url, CHECKSUM).tree().find("/a b.tgz");
        Fetched second = fetch(url, CHECKSUM);

        assertThat(first.mode()).isEqualTo(0600);
        assertThat(first.mtime()).isEqualTo("2024-01-01T00:00:00Z");
        assertThat(second.tree().find("/a b.tgz").mtime()).isEqualTo(first.mtime());
        assertThat(requests).containsExactly("/a%20b.tgz?v=1 null");

        Files.writeString(cachedFiles().get(0), "damaged");
        try (InputStream content =
                fetch(url, CHECKSUM).tree().find("/a b.tgz").content().open()) {
            assertThat(content).hasBinaryContent(BODY);
        }
    }

    @Test
    void anUnpinnedFileIsAskedForByItsEntityTag() throws IOException {
        String url = "http://"
                + serve(exchange -> {
                    exchange.getResponseHeaders().set("ETag", "\"one\"");
                    if ("\"one\"".equals(exchange.getRequestHeaders().getFirst("If-None-Match"))) {
                        send(exchange, 304);
                    } else {
                        sendFile(exchange);
                    }
                })
                + "/f";

        assertThat(fetch(url, null).cached()).isFalse();
        assertThat(fetch(url, null).cached()).isTrue();
        assertThat(new Downloads(cache, environment).digest(new Download(url, null)))
                .hasToString(CHECKSUM);
        assertThat(requests).hasSize(3);
    }

    @Test
    void aLoginGoesOnlyToItsOrigin() throws IOException {
        String other = serve(DownloadsTest::sendFile);
        String home = serve(exchange -> {
            boolean first = exchange.getRequestURI().getPath().equals("/first");
            exchange.getResponseHeaders().set("Location", first ? "second" : "http://" + other + "/third");
            send(exchange, 302);
        });

        fetch("http://me:p%40ss@" + home + "/first", CHECKSUM);

        String login = WebClient.basic("me:p@ss");
        assertThat(requests).containsExactly("/first " + login, "/second " + login, "/third null");
    }

    @Test
    void goesThroughTheProxyAndTriesAgainAfterAPassingFault() throws IOException {
        String proxy = serve(exchange -> {
            if (requests.size() == 1) {
                send(exchange, 503);
            } else {
                sendFile(exchange);
            }
        });
        environment = Map.of("HTTP_PROXY", "http://" + proxy);

        assertThat(fetch("http://files.invalid/f", null).id()).isEqualTo(CHECKSUM);
        assertThat(requests).containsExactly("http://files.invalid/f null", "http://files.invalid/f null");
    }

    @ParameterizedTest
    @CsvSource({"/missing, answered 404", "/cut, cut short", "/other, the checksum does not match"})
    void aFaultNamesItsCauseAndLeavesNothingCached(String path, String cause) throws IOException {
        String address = serve(exchange -> {
            switch (path) {
                case "/missing" -> send(exchange, 404);
                case "/cut" -> {
                    exchange.sendResponseHeaders(200, 99);
                    exchange.getResponseBody().write(BODY);
                    exchange.getResponseBody().flush();
                    throw new IOException("the server closes the connection of a handler that fails");
                }
                default -> sendFile(exchange);
            }
        });

        assertThatThrownBy(() -> fetch("http://me:hunter2@" + address + path, "sha256:" + "0".repeat(64)))
                .hasMessageContaining(cause)
                .hasMessageNotContaining("hunter2");
        assertThat(cachedFiles()).isEmpty();
    }

    private Fetched fetch(String url, String checksum) throws IOException {
        return new Downloads(cache, environment).fetch(new Download(url, checksum), (bytes, total) -> {});
    }

    private List<Path> cachedFiles() throws IOException {
        try (Stream<Path> files = Files.walk(cache)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    private String serve(HttpHandler handler) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            handler.handle(exchange);
        });
        server.start();
        servers.add(server);
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    private static void sendFile(HttpExchange exchange) throws IOException {
        exchange.getResponseHeaders().set("Last-Modified", "Mon, 01 Jan 2024 00:00:00 GMT");
        exchange.sendResponseHeaders(200, BODY.length);
        exchange.getResponseBody().write(BODY);
        exchange.close();
    }

    private static void send(HttpExchange exchange, int status) throws IOException {
        exchange.sendResponseHeaders(status, -1);
        exchange.close();
    }
}
