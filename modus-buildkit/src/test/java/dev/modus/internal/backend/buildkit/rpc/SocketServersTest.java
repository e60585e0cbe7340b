package dev.modus.internal.backend.buildkit.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.internal.transport.net.IdleTimeout;
import dev.modus.internal.transport.net.Sockets;
import io.grpc.Server;
import java.io.OutputStream;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class SocketServersTest {
    @Test
    void aSessionThatEndsBeforeItsFirstFrameIsQuietWithNoLoggerChanged() throws Exception {
        Logger log = Logger.getLogger("io.grpc.okhttp.OkHttpServerTransport");
        List<String> logged = new CopyOnWriteArrayList<>();
        log.setFilter(entry -> !logged.add(entry.getMessage()));
        try (Socket socket =
                Sockets.relayed(out -> {}, OutputStream.nullOutputStream(), () -> {}, IdleTimeout.ENDLESS)) {
            Server server = SocketServers.over(socket, List.of());
            server.awaitTermination(300, TimeUnit.MILLISECONDS);
            assertThat(server.shutdownNow().awaitTermination(20, TimeUnit.SECONDS))
                    .isTrue();
        } finally {
            log.setFilter(null);
        }

        assertThat(log.getLevel()).isNull();
        assertThat(logged).isEmpty();
    }
}
