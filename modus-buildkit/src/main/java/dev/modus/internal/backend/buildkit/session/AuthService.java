package dev.modus.internal.backend.buildkit.session;

import dev.modus.internal.backend.buildkit.wire.AuthGrpc;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.CredentialsRequest;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.CredentialsResponse;
import dev.modus.internal.transport.registry.Credentials;
import dev.modus.plan.ImageReference;
import dev.modus.source.ModusException;
import io.grpc.stub.StreamObserver;
import java.util.Map;

/** Gives the engine the user's credentials for a registry. The engine uses them to fetch its own tokens. */
public final class AuthService extends AuthGrpc.AuthImplBase {
    private static final String DOCKER_HUB_HOST = "registry-1.docker.io";

    private final Map<String, String> environment;

    public AuthService(Map<String, String> environment) {
        this.environment = environment;
    }

    @Override
    public void credentials(CredentialsRequest request, StreamObserver<CredentialsResponse> reply) {
        String registry = request.getHost().equals(DOCKER_HUB_HOST) ? ImageReference.DOCKER_HUB : request.getHost();
        try {
            CredentialsResponse.Builder login = CredentialsResponse.newBuilder();
            Credentials.of(environment)
                    .find(registry)
                    .ifPresent(found -> login.setUsername(found.isIdentityToken() ? "" : found.username())
                            .setSecret(found.secret()));
            Replies.send(reply, login.build());
        } catch (ModusException e) {
            reply.onError(Replies.toStatus(e));
        }
    }
}
