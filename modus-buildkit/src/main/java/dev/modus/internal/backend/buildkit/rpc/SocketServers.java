package dev.modus.internal.backend.buildkit.rpc;

import dev.modus.internal.transport.net.Sockets;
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
import javax.net.ServerSocketFactory;

/** Creates gRPC servers that serve one connected socket and listen on no port. */
public final class SocketServers {
    private static final SocketAddress UNUSED_ADDRESS = InetSocketAddress.createUnresolved("session", 0);

    private SocketServers() {}

    /** A running server whose only client is at the other end of the socket. */
    public static Server over(Socket socket, List<ServerServiceDefinition> services) throws IOException {
        return OkHttpServerBuilder.forPort(UNUSED_ADDRESS, InsecureServerCredentials.create())
                .socketFactory(new Factory(new OneClient(socket)))
                .addServices(services)
                .flowControlWindow(SocketChannels.FLOW_CONTROL_WINDOW)
                .maxInboundMessageSize(SocketChannels.MAX_MESSAGE_SIZE)
                // Go's gRPC client sends pings throughout a transfer to size its window, so we allow any rate.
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
            return UNUSED_ADDRESS;
        }

        @Override
        public Socket accept() throws IOException {
            // gRPC logs a stack trace for a client that leaves before its first byte, so it is never given one.
            if (!accepted.getAndSet(true) && Sockets.awaitInput(socket)) {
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
