package dev.modus.internal.backend.buildkit.session;

import com.google.protobuf.ByteString;
import dev.modus.build.Secret;
import dev.modus.internal.backend.buildkit.wire.Common.Chunk;
import dev.modus.internal.backend.buildkit.wire.Common.Key;
import dev.modus.internal.backend.buildkit.wire.SecretsGrpc;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Map;

/** Hands out secrets, which the engine mounts for one step and keeps nowhere. */
public final class SecretsService extends SecretsGrpc.SecretsImplBase {
    private final Map<String, Secret> secrets;

    public SecretsService(Map<String, Secret> secrets) {
        this.secrets = secrets;
    }

    @Override
    public void getSecret(Key id, StreamObserver<Chunk> reply) {
        Secret secret = secrets.get(id.getValue());
        if (secret == null) {
            reply.onError(Status.NOT_FOUND.asException());
        } else {
            Replies.send(
                    reply,
                    Chunk.newBuilder()
                            .setData(ByteString.copyFrom(secret.reveal()))
                            .build());
        }
    }
}
