package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;

/**
 * One loopback port that plays every host. It acts as a proxy and answers in place of the host that is asked for, so
 * tests can use any name and the ports 80 and 443. It also answers directly, with or without TLS.
 */
final class FakeWeb implements AutoCloseable {
    record Seen(String method, String url, String authorization, String serverName) {}

    record Reply(int status, String body, List<String> headers) {
        Reply(int status, String body, String... headers) {
            this(status, body, List.of(headers));
        }
    }

    final List<Seen> seen = new CopyOnWriteArrayList<>();
    final AtomicInteger handshakesToDrop = new AtomicInteger();
    final AtomicInteger tunnelsToRefuse = new AtomicInteger();
    volatile Function<Seen, Reply> site = request -> new Reply(404, "");
    volatile boolean wantsClientCertificate;

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final SSLContext tls = SSLContext.getInstance("TLS");

    /** The key store holds the server's key, whose certificate is also the only one that a client may present. */
    FakeWeb(Path keyStore) throws Exception {
        KeyStore store = KeyStore.getInstance(keyStore.toFile(), "test".toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(store, "test".toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("SunX509");
        trust.init(store);
        tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        inBackground(() -> {
            while (true) {
                Socket socket = listener.accept();
                sockets.add(socket);
                inBackground(() -> serve(socket));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    private void serve(Socket socket) throws IOException {
        int first = socket.getInputStream().read();
        if (first == 0x16 && handshakesToDrop.getAndDecrement() > 0) {
            socket.shutdownOutput();
        } else if (first == 0x16) {
            SSLSocket secure = (SSLSocket)
                    tls.getSocketFactory().createSocket(socket, new ByteArrayInputStream(new byte[] {0x16}), true);
            secure.setNeedClientAuth(wantsClientCertificate);
            secure.startHandshake();
            String name = ((ExtendedSSLSession) secure.getSession())
                    .getRequestedServerNames().stream()
                            .map(each -> new String(each.getEncoded(), ISO_8859_1))
                            .findFirst()
                            .orElse("");
            answer(secure, line(secure.getInputStream()), "https://", name);
        } else if (first > 0) {
            answer(socket, (char) first + line(socket.getInputStream()), "http://", "");
        }
    }

    private void answer(Socket socket, String start, String scheme, String serverName) throws IOException {
        InputStream in = socket.getInputStream();
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            headers.put(line.split(": ", 2)[0], line.split(": ", 2)[1]);
        }
        String[] words = start.split(" ", -1);
        if (words[0].equals("CONNECT")) {
            String status = tunnelsToRefuse.getAndDecrement() > 0 ? "503 Busy" : "200 OK";
            socket.getOutputStream().write(("HTTP/1.1 " + status + "\r\n\r\n").getBytes(ISO_8859_1));
            serve(socket);
            return;
        }
        String url = words[1].startsWith("/") ? scheme + headers.get("Host") + words[1] : words[1];
        Seen request = new Seen(words[0], url, headers.getOrDefault("Authorization", ""), serverName);
        seen.add(request);
        Reply reply = site.apply(request);
        List<String> lines = new ArrayList<>(List.of("HTTP/1.1 " + reply.status(), "Connection: close"));
        lines.addAll(reply.headers());
        lines.addAll(List.of("Content-Length: " + reply.body().length(), "", reply.body()));
        // The request's body is never read and the socket stays open, as with a server that refuses an upload early.
        socket.getOutputStream().write(String.join("\r\n", lines).getBytes(ISO_8859_1));
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException();
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    private interface Work {
        void run() throws IOException;
    }

    private static void inBackground(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException e) {
                // The client left or the test ended.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
