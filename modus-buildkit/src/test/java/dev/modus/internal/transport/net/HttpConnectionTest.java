package dev.modus.internal.transport.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpConnectionTest {
    private static final HttpRequest GET = HttpRequest.of("GET", "/");

    /** A peer that says this, with {@code ~} for a line end, and hangs up. */
    private static Socket saying(String text) throws IOException {
        byte[] bytes = text.replace("~", "\r\n").getBytes(UTF_8);
        return Sockets.relayed(out -> out.write(bytes), OutputStream.nullOutputStream(), () -> {}, IdleTimeout.ENDLESS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            HTTP/1.1 200 OK~content-length: 2~~hi there                               | hi
            HTTP/1.0 200~~until the end                                               | until the end
            HTTP/1.1 100 Continue~~HTTP/1.1 200 OK~Content-Length: 2~~hi              | hi
            HTTP/1.1 200 OK~Transfer-Encoding: chunked~~1;x=y~h~a~i, chunked~0~A: b~~ | hi, chunked
            HTTP/1.1 200 OK~Content-Length: 9~~hi                                     | the answer was cut short, 7 bytes before its end
            HTTP/1.1 200 OK~Transfer-Encoding: chunked~~2~hi~                         | the connection was closed before the answer was complete
            HTTP/1.1 200 OK~Transfer-Encoding: chunked~~-1~                           | the answer holds a damaged chunk
            SSH-2.0-OpenSSH~                                                          | the answer is not HTTP
            """)
    void readsABodyOrSaysWhyNot(String answer, String expected) {
        String outcome;
        try (HttpResponse response = HttpConnection.exchange(saying(answer), "host", GET, null)) {
            outcome = new String(response.bytes(100), UTF_8);
        } catch (IOException e) {
            outcome = e.getMessage();
        }
        assertThat(outcome).isEqualTo(expected);
    }

    @Test
    void anUpgradeLeavesWhatFollowsTheHeadUnread() throws IOException {
        try (Socket socket = saying("HTTP/1.1 101 UPGRADED~Upgrade: h2c~~frames")) {
            assertThat(HttpConnection.handOver(socket, "host", GET).status()).isEqualTo(101);
            assertThat(socket.getInputStream()).hasContent("frames");
        }
    }

    @Test
    void aHeaderCannotBecomeTwo() {
        assertThatThrownBy(() -> HttpConnection.exchange(saying(""), "host", GET.header("A", "b\r\nC: d"), null))
                .hasMessage("a header of the request holds a line break");
    }

    @Test
    void aCommandThatFailsIsQuoted() throws IOException {
        Socket socket = Sockets.command(
                List.of("sh", "-c", "echo 'Permission denied' >&2; exit 255"),
                Map.of("PATH", "/bin"),
                IdleTimeout.ENDLESS);

        assertThatThrownBy(() -> HttpConnection.exchange(socket, "host", GET, null))
                .hasMessage("sh ended with exit code 255: Permission denied");
    }
}
