package dev.modus.internal.backend.buildkit.session;

import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.rpc.SocketServers;
import dev.modus.internal.backend.buildkit.wire.Common.BytesMessage;
import dev.modus.internal.backend.buildkit.wire.ControlGrpc;
import dev.modus.internal.backend.buildkit.wire.HealthApi.HealthCheckRequest;
import dev.modus.internal.backend.buildkit.wire.HealthApi.HealthCheckResponse;
import dev.modus.internal.backend.buildkit.wire.HealthGrpc;
import dev.modus.internal.transport.net.IdleTimeout;
import dev.modus.internal.transport.net.Sockets;
import io.grpc.Channel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/**
 * The gRPC server that the engine calls during a build. It is tunnelled through {@code Control.Session}, which works
 * with both Docker and buildkitd and needs no second connection.
 */
public final class Session implements AutoCloseable {

    private final BlockingStream<BytesMessage, BytesMessage> tunnel = new BlockingStream<>();
    private final Server server;

    /**
     * Offers services to the engine.
     *
     * @param id the id by which jobs and ops refer to this session
     * @param sharedKey the key under which the engine keeps the context, so that the next build sends only changes
     */
    public Session(Channel engine, String id, String sharedKey, List<ServerServiceDefinition> services) {
        List<ServerServiceDefinition> all = new ArrayList<>(services);
        all.add(new Health().bindService());
        Metadata headers = new Metadata();
        put(headers, "uuid", id);
        put(headers, "name", "modus");
        put(headers, "sharedkey", sharedKey);
        for (ServerServiceDefinition service : all) {
            for (ServerMethodDefinition<?, ?> method : service.getMethods()) {
                put(headers, "grpc-method", "/" + method.getMethodDescriptor().getFullMethodName());
            }
        }
        ControlGrpc.newStub(engine)
                .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers))
                .withOnReadyThreshold(BlockingStream.SEND_BUFFER)
                .session(tunnel);
        try {
            Socket socket = Sockets.relayed(
                    out -> Chunks.receive(tunnel, out), Chunks.sender(tunnel), this::endTunnel, IdleTimeout.ENDLESS);
            server = SocketServers.over(socket, all);
        } catch (IOException e) {
            endTunnel();
            throw new UncheckedIOException(e);
        }
    }

    private static void put(Metadata headers, String name, String value) {
        headers.put(Metadata.Key.of("x-docker-expose-session-" + name, Metadata.ASCII_STRING_MARSHALLER), value);
    }

    private void endTunnel() {
        tunnel.abort(Status.CANCELLED.asException());
    }

    @Override
    public void close() {
        endTunnel();
        server.shutdownNow();
    }

    private static final class Health extends HealthGrpc.HealthImplBase {
        @Override
        public void check(HealthCheckRequest request, StreamObserver<HealthCheckResponse> reply) {
            Replies.send(
                    reply,
                    HealthCheckResponse.newBuilder()
                            .setStatus(HealthCheckResponse.ServingStatus.SERVING)
                            .build());
        }
    }
}
