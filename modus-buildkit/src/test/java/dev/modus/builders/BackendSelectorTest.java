package dev.modus.builders;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.modus.internal.transport.engine.Engine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An engine that answers pings, and fails in some way when it is asked for BuildKit. */
class BackendSelectorTest {
    @TempDir
    Path home;

    private HttpServer server;

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private SelectedBackend select(int status, String message) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            boolean grpc = exchange.getRequestURI().getPath().equals("/grpc");
            if (!grpc || status != 0) {
                byte[] body = (grpc ? message : "{\"Os\": \"linux\", \"Arch\": \"amd64\"}").getBytes(UTF_8);
                exchange.getResponseHeaders().add("Api-Version", "1.41");
                exchange.sendResponseHeaders(grpc ? status : 200, body.length);
                exchange.getResponseBody().write(body);
            }
            exchange.close();
        });
        server.start();
        Map<String, String> environment = Map.of(
                "HOME",
                home.toString(),
                "DOCKER_HOST",
                "tcp://127.0.0.1:" + server.getAddress().getPort());
        return new BackendSelector(environment).select(BackendChoice.AUTO, Engine.find(environment));
    }

    @ParameterizedTest
    @CsvSource({"404, page not found", "403, forbidden", "501, no", "500, no upgrade proto in request"})
    void aRefusalLeadsToTheEngineApi(int status, String message) throws IOException {
        assertThat(select(status, message).description()).contains("the engine offers no BuildKit");
    }

    @ParameterizedTest
    @CsvSource({"500, no space left on device", "503, shutting down", "0, the connection was closed"})
    void anyOtherFaultIsReported(int status, String message) {
        assertThatThrownBy(() -> select(status, message)).hasMessageContaining(message);
    }
}
