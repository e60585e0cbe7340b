package dev.modus.internal.backend.buildkit.session;

import com.google.protobuf.ByteString;
import dev.modus.build.Secret;
import dev.modus.internal.backend.buildkit.wire.SecretsApi.GetSecretRequest;
import dev.modus.internal.backend.buildkit.wire.SecretsApi.GetSecretResponse;
import dev.modus.internal.backend.buildkit.wire.SecretsGrpc;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Map;

/** Serves secrets. The engine mounts a secret for one step and does not store it. */
public final class SecretsService extends SecretsGrpc.SecretsImplBase {
    private final Map<String, Secret> secrets;

    public SecretsService(Map<String, Secret> secrets) {
        this.secrets = secrets;
    }

    @Override
    public void getSecret(GetSecretRequest request, StreamObserver<GetSecretResponse> reply) {
        Secret secret = secrets.get(request.getID());
        if (secret == null) {
            reply.onError(Status.NOT_FOUND.asException());
        } else {
            Replies.send(
                    reply,
                    GetSecretResponse.newBuilder()
                            .setData(ByteString.copyFrom(secret.reveal()))
                            .build());
        }
    }
}
