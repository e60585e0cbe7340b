package dev.modus.internal.backend.buildkit.rpc;

import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.okhttp.OkHttpServerBuilder;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ServerSocketFactory;

/** Makes gRPC servers that listen on no port. */
public final class SocketServers {
    private static final SocketAddress NOWHERE = InetSocketAddress.createUnresolved("session", 0);

    // It prints a stack trace when a session ends before its first frame. A logger lives only while it is held.
    private static final Logger TRANSPORT_LOG = Logger.getLogger("io.grpc.okhttp.OkHttpServerTransport");

    static {
        TRANSPORT_LOG.setLevel(Level.OFF);
    }

    private SocketServers() {}

    /** A running server whose only client is at the other end of the socket. */
    public static Server over(Socket socket, List<ServerServiceDefinition> services) throws IOException {
        return OkHttpServerBuilder.forPort(NOWHERE, InsecureServerCredentials.create())
                .socketFactory(new Factory(new OneClient(socket)))
                .addServices(services)
                .flowControlWindow(SocketChannels.WINDOW)
                .maxInboundMessageSize(SocketChannels.LARGEST_MESSAGE)
                // Go's client pings all through a transfer, to size its window.
                .permitKeepAliveTime(0, TimeUnit.SECONDS)
                .permitKeepAliveWithoutCalls(true)
                .build()
                .start();
    }

    private static final class OneClient extends ServerSocket {
        private final Socket socket;
        private final AtomicBoolean accepted = new AtomicBoolean();
        private final CountDownLatch closed = new CountDownLatch(1);

        OneClient(Socket socket) throws IOException {
            this.socket = socket;
        }

        @Override
        public void bind(SocketAddress address, int backlog) {}

        @Override
        public SocketAddress getLocalSocketAddress() {
            return NOWHERE;
        }

        @Override
        public Socket accept() throws IOException {
            if (!accepted.getAndSet(true)) {
                return socket;
            }
            try {
                closed.await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
            throw new SocketException("the server is closed");
        }

        @Override
        public void close() {
            closed.countDown();
        }
    }

    private static final class Factory extends ServerSocketFactory {
        private final ServerSocket listener;

        Factory(ServerSocket listener) {
            this.listener = listener;
        }

        @Override
        public ServerSocket createServerSocket() {
            return listener;
        }

        @Override
        public ServerSocket createServerSocket(int port) {
            return listener;
        }

        @Override
        public ServerSocket createServerSocket(int port, int backlog) {
            return listener;
        }

        @Override
        public ServerSocket createServerSocket(int port, int backlog, InetAddress address) {
            return listener;
        }
    }
}
