package dev.modus.session;

import com.google.protobuf.ByteString;
import dev.modus.build.Secret;
import dev.modus.wire.Common.Chunk;
import dev.modus.wire.Common.Key;
import dev.modus.wire.SecretsGrpc;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Map;

/** Hands out secrets, which the engine mounts for one step and keeps nowhere. */
public final class SecretService extends SecretsGrpc.SecretsImplBase {
    private final Map<String, Secret> secrets;

    public SecretService(Map<String, Secret> secrets) {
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
