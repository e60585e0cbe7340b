package dev.modus.internal.backend.buildkit.session;

import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.rpc.Threads;
import dev.modus.internal.backend.buildkit.wire.Common.Chunk;
import dev.modus.internal.backend.buildkit.wire.Common.Nothing;
import dev.modus.internal.backend.buildkit.wire.SSHGrpc;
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
    public void checkAgent(Nothing request, StreamObserver<Nothing> reply) {
        Replies.send(reply, Nothing.getDefaultInstance());
    }

    @Override
    public StreamObserver<Chunk> forwardAgent(StreamObserver<Chunk> replies) {
        return BlockingStream.serve(replies, (BlockingStream<Chunk, Chunk> call) -> {
            try (Socket socket = Sockets.unix(agent, IdleTimeout.ENDLESS)) {
                Threads.start("modus-agent", () -> forwardRequests(call, socket));
                socket.getInputStream().transferTo(Chunks.sender(call));
            }
        });
    }

    private static void forwardRequests(BlockingStream<Chunk, Chunk> call, Socket socket) {
        try (socket) {
            Chunks.receive(call, socket.getOutputStream());
        } catch (IOException e) {
            call.abort(e);
        }
    }
}
