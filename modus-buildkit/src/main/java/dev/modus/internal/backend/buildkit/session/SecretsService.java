package dev.modus.internal.backend.buildkit.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.modus.build.Secret;
import dev.modus.internal.backend.buildkit.wire.SecretsApi.GetSecretRequest;
import dev.modus.internal.backend.buildkit.wire.SecretsApi.GetSecretResponse;
import dev.modus.internal.backend.buildkit.wire.SecretsGrpc;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Serves secrets. The engine mounts a secret for one step and does not store it. */
public final class SecretsService extends SecretsGrpc.SecretsImplBase {
    private final Map<String, Secret> secrets;
    private final Map<String, String> loginIds = new HashMap<>();

    public SecretsService(Map<String, Secret> secrets) {
        this.secrets = new ConcurrentHashMap<>(secrets);
    }

    /** Serves the login of a URL as one more secret, and returns its id, which says nothing about it. */
    public synchronized String addLogin(String header) {
        String id = loginIds.computeIfAbsent(header, unused -> "modus login " + loginIds.size());
        secrets.put(id, new Secret(header.getBytes(UTF_8)));
        return id;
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
