package dev.modus.internal.backend.buildkit.rpc;

import io.grpc.ManagedChannel;
import io.grpc.okhttp.OkHttpChannelBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.SocketFactory;

/** Creates gRPC channels over sockets that are already connected. */
public final class SocketChannels {
    static final int MAX_MESSAGE_SIZE = 64 << 20;
    static final int FLOW_CONTROL_WINDOW = 4 << 20;

    private SocketChannels() {}

    /** A channel over an open socket. It never reconnects, since an engine's jobs end with their connection. */
    public static ManagedChannel over(Socket socket) {
        // The address is never dialled. An IP address avoids a DNS look-up.
        return OkHttpChannelBuilder.forAddress("127.0.0.1", 80)
                .overrideAuthority("buildkit")
                .usePlaintext()
                .socketFactory(new OneSocket(socket))
                .proxyDetector(address -> null)
                .disableServiceConfigLookUp()
                .disableRetry()
                .flowControlWindow(FLOW_CONTROL_WINDOW)
                .maxInboundMessageSize(MAX_MESSAGE_SIZE)
                // An error's details, which hold the whole of a failed op, travel as metadata.
                .maxInboundMetadataSize(MAX_MESSAGE_SIZE)
                .build();
    }

    private static final class OneSocket extends SocketFactory {
        private final Socket socket;
        private final AtomicBoolean taken = new AtomicBoolean();

        OneSocket(Socket socket) {
            this.socket = socket;
        }

        @Override
        public Socket createSocket() throws IOException {
            if (taken.getAndSet(true)) {
                throw new IOException("the connection is closed");
            }
            return socket;
        }

        @Override
        public Socket createSocket(String host, int port) throws IOException {
            return createSocket();
        }

        @Override
        public Socket createSocket(InetAddress host, int port) throws IOException {
            return createSocket();
        }

        @Override
        public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
            return createSocket();
        }

        @Override
        public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
            return createSocket();
        }
    }
}
