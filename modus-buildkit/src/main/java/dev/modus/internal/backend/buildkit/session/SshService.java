package dev.modus.internal.backend.buildkit.session;

import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.wire.Common.BytesMessage;
import dev.modus.internal.backend.buildkit.wire.SSHGrpc;
import dev.modus.internal.backend.buildkit.wire.SshApi.CheckAgentRequest;
import dev.modus.internal.backend.buildkit.wire.SshApi.CheckAgentResponse;
import dev.modus.internal.concurrent.Threads;
import dev.modus.internal.transport.net.IdleTimeout;
import dev.modus.internal.transport.net.Sockets;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;

/** Connects the steps that ask for it to the user's SSH agent. */
public final class SshService extends SSHGrpc.SSHImplBase {
    private final Path agent;

    public SshService(Path agent) {
        this.agent = agent;
    }

    @Override
    public void checkAgent(CheckAgentRequest request, StreamObserver<CheckAgentResponse> reply) {
        Replies.send(reply, CheckAgentResponse.getDefaultInstance());
    }

    @Override
    public StreamObserver<BytesMessage> forwardAgent(StreamObserver<BytesMessage> replies) {
        return BlockingStream.serve(replies, (BlockingStream<BytesMessage, BytesMessage> call) -> {
            try (Socket socket = Sockets.unix(agent, IdleTimeout.ENDLESS)) {
                Threads.start("modus-agent", () -> forwardRequests(call, socket));
                socket.getInputStream().transferTo(Chunks.sender(call));
            }
        });
    }

    private static void forwardRequests(BlockingStream<BytesMessage, BytesMessage> call, Socket socket) {
        try (socket) {
            Chunks.receive(call, socket.getOutputStream());
        } catch (IOException e) {
            call.abort(e);
        }
    }
}
