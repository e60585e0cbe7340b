package dev.modus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.modus.internal.util.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();

    private int modus(InputStream in, Writer out, Map<String, String> environment, String... args) {
        return Main.run(new Console(in, out, new PrintWriter(err), environment, false), args);
    }

    @Test
    void onlyAFailureOfStdoutIsBlamedOnStdout() throws IOException {
        Files.writeString(folder.resolve("Modusfile"), "a(\"1\").\n");
        InputStream broken = new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) {
                throw new UncheckedIOException(new IOException("the disk is gone"));
            }
        };
        assertThat(modus(broken, new StringWriter(), Map.of(), "fmt", "-")).isEqualTo(1);
        assertThat(err.toString()).contains("the disk is gone").doesNotContain("stdout");

        Writer closed = Writer.nullWriter();
        closed.close();
        assertThat(modus(broken, closed, Map.of(), "query", folder.toString(), "a(X)"))
                .isEqualTo(1);
        assertThat(err.toString()).contains("cannot write the results to stdout");
    }

    @Test
    void debugShowsRequestsWithoutCredentials() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Location", "/store?signature=hunter2");
            exchange.sendResponseHeaders(exchange.getRequestURI().getPath().contains("manifests") ? 307 : 404, -1);
            exchange.close();
        });
        server.start();
        try {
            String address = "127.0.0.1:" + server.getAddress().getPort();
            Files.writeString(folder.resolve("Modusfile"), "a :- from(\"" + address + "/base\").");
            String home = folder.toString();
            Map<String, String> environment =
                    Map.of("HOME", home, "XDG_RUNTIME_DIR", home, "DOCKER_HOST", "tcp://" + address);
            InputStream in = InputStream.nullInputStream();

            modus(in, new StringWriter(), environment, "build", home, "a", "--backend=embedded");
            assertThat(err.toString()).doesNotContain("debug:");
            modus(in, new StringWriter(), environment, "build", home, "a", "--backend=embedded", "--debug");
            modus(in, new StringWriter(), environment, "ls", "--backend=docker", "--debug");

            assertThat(err.toString())
                    .contains("debug: GET http://" + address + "/store: 404")
                    .contains("debug: GET tcp://" + address + "/_ping: 404")
                    .doesNotContain("hunter2");
        } finally {
            server.stop(0);
        }
    }
}
