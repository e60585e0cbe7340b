package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** A loopback port that has a word with each side and then passes bytes between them. */
final class SocketRelay implements AutoCloseable {
    /** Says whether to go on and pass bytes. */
    private interface Opening {
        boolean perform(SocketRelay relay, SocketChannel client, SocketChannel server) throws IOException;
    }

    private final ServerSocketChannel listener =
            Io.get(() -> ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0)));
    private final int port = listener.socket().getLocalPort();
    private final List<SocketChannel> channels = new CopyOnWriteArrayList<>();
    private final List<String> heads = new CopyOnWriteArrayList<>();

    private SocketRelay(SocketAddress upstream, Opening opening) {
        background(() -> {
            while (true) {
                SocketChannel client = listener.accept().setOption(StandardSocketOptions.TCP_NODELAY, true);
                channels.add(client);
                background(() -> serve(client, upstream, opening));
            }
        });
    }

    /** Offers an engine's BuildKit as the plain gRPC port of a buildkitd. Most tests want {@link Buildkitd}. */
    static SocketRelay buildkitd(Engine engine) {
        return new SocketRelay(UnixDomainSocketAddress.of(engine.socket()), (relay, client, server) -> {
            say(server, "POST /grpc HTTP/1.1\r\nHost: docker\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n\r\n");
            return readHead(server).startsWith("HTTP/1.1 101");
        });
    }

    /** Offers a Unix socket as it is. */
    static SocketRelay to(Path socket) {
        return new SocketRelay(UnixDomainSocketAddress.of(socket), (relay, client, server) -> true);
    }

    /** Offers an engine's API, but answers 404 to the requests whose head is {@code refused}. */
    static SocketRelay api(Engine engine, Predicate<String> refused) {
        return new SocketRelay(UnixDomainSocketAddress.of(engine.socket()), (relay, client, server) -> {
            String head = readHead(client);
            relay.heads.add(head);
            if (refused.test(head)) {
                say(client, "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n");
                return false;
            }
            say(server, head);
            return true;
        });
    }

    /** Hangs up on TLS. Docker tries that first, and the JDK's HTTP server would leave it waiting. */
    static SocketRelay plainOnly(int to) {
        return new SocketRelay(new InetSocketAddress(InetAddress.getLoopbackAddress(), to), (relay, client, server) -> {
            ByteBuffer first = ByteBuffer.allocate(1);
            return client.read(first) > 0 && Character.isLetter(first.get(0)) && server.write(first.flip()) > 0;
        });
    }

    /** An HTTP proxy that leads every {@code CONNECT} to one loopback port. */
    static SocketRelay proxy(int to) {
        return new SocketRelay(new InetSocketAddress(InetAddress.getLoopbackAddress(), to), (relay, client, server) -> {
            relay.heads.add(readHead(client));
            say(client, "HTTP/1.1 200 OK\r\n\r\n");
            return true;
        });
    }

    int port() {
        return port;
    }

    String address() {
        return "tcp://127.0.0.1:" + port;
    }

    /** The head of the first request on each connection. */
    List<String> heads() {
        return heads;
    }

    private void serve(SocketChannel client, SocketAddress upstream, Opening opening) throws IOException {
        try (client;
                SocketChannel server = SocketChannel.open(upstream)) {
            channels.add(server);
            if (opening.perform(this, client, server)) {
                background(() -> pump(client, server));
                pump(server, client);
            }
        }
    }

    private static void pump(SocketChannel from, SocketChannel to) throws IOException {
        try {
            for (ByteBuffer buffer = ByteBuffer.allocate(1 << 16); from.read(buffer) >= 0; buffer.clear()) {
                to.write(buffer.flip());
            }
        } finally {
            to.shutdownOutput();
        }
    }

    private static void say(SocketChannel to, String text) throws IOException {
        to.write(ISO_8859_1.encode(text));
    }

    private static String readHead(SocketChannel from) throws IOException {
        StringBuilder head = new StringBuilder();
        ByteBuffer one = ByteBuffer.allocate(1);
        while (head.indexOf("\r\n\r\n") < 0 && from.read(one.clear()) > 0) {
            head.append((char) one.get(0));
        }
        return head.toString();
    }

    private static void background(Io.Action work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException | InterruptedException e) {
                // One side has hung up, which is how a relay's work ends.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    /** Drops every connection and takes no more, which to a client is the death of what stands behind. */
    void kill() {
        Io.run(listener::close);
        channels.forEach(channel -> Io.run(channel::close));
    }

    @Override
    public void close() {
        kill();
    }
}
