package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.modus.internal.transport.net.Retries;
import dev.modus.internal.transport.net.Tls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A real engine loses a lease too seldom to be tested, so a server plays that part. */
class EngineContainersTest {
    private static final String LOST_LEASE = "failed to apply diff: NotFound: lease does not exist: not found";

    private final AtomicInteger commits = new AtomicInteger();
    private HttpServer server;

    private EngineContainers failing(int times, String message) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.getRequestBody().readAllBytes();
            boolean fails =
                    exchange.getRequestURI().getPath().endsWith("/commit") && commits.incrementAndGet() <= times;
            byte[] body = (fails ? "{\"message\": \"" + message + "\"}" : "{\"Id\": \"made\"}").getBytes(UTF_8);
            exchange.sendResponseHeaders(fails ? 500 : 200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        String address = "tcp://127.0.0.1:" + server.getAddress().getPort();
        Endpoint endpoint = Endpoints.docker(address, null, Tls.Trust.AUTHORITY, Map.of());
        return new EngineContainers(new Engine(new EngineLocation(endpoint, null), Map.of()));
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void commitsAgainAfterALostLease() throws IOException {
        assertThat(failing(2, LOST_LEASE).commit("step", Map.of())).isEqualTo("made");
    }

    @Test
    void givesUpWhenLeasesKeepGettingLost() throws IOException {
        EngineContainers containers = failing(Integer.MAX_VALUE, LOST_LEASE);

        assertThatThrownBy(() -> containers.commit("step", Map.of())).hasMessageContaining(LOST_LEASE);
        assertThat(commits).hasValue(Retries.MAX_ATTEMPTS);
    }

    @Test
    void reportsAnyOtherFailureAtOnce() throws IOException {
        EngineContainers containers = failing(1, "no space left on device");

        assertThatThrownBy(() -> containers.commit("step", Map.of())).hasMessageContaining("no space left");
    }
}
