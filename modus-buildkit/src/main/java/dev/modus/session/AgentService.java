package dev.modus.session;

import dev.modus.net.Patience;
import dev.modus.net.Sockets;
import dev.modus.rpc.Conversation;
import dev.modus.rpc.Threads;
import dev.modus.wire.Common.Chunk;
import dev.modus.wire.Common.Nothing;
import dev.modus.wire.SSHGrpc;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;

/** Connects the steps that ask for it to the user's SSH agent. */
public final class AgentService extends SSHGrpc.SSHImplBase {
    private final Path agent;

    public AgentService(Path agent) {
        this.agent = agent;
    }

    @Override
    public void checkAgent(Nothing request, StreamObserver<Nothing> reply) {
        Replies.send(reply, Nothing.getDefaultInstance());
    }

    @Override
    public StreamObserver<Chunk> forwardAgent(StreamObserver<Chunk> replies) {
        return Conversation.serve(replies, (Conversation<Chunk, Chunk> call) -> {
            try (Socket socket = Sockets.unix(agent, Patience.ENDLESS)) {
                Threads.start("modus-agent", () -> forwardRequests(call, socket));
                socket.getInputStream().transferTo(Chunks.sender(call));
            }
        });
    }

    private static void forwardRequests(Conversation<Chunk, Chunk> call, Socket socket) {
        try (socket) {
            Chunks.receive(call, socket.getOutputStream());
        } catch (IOException e) {
            call.abort(e);
        }
    }
}
