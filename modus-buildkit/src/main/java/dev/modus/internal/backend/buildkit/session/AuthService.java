package dev.modus.internal.backend.buildkit.session;

import dev.modus.internal.backend.buildkit.wire.AuthGrpc;
import dev.modus.internal.backend.buildkit.wire.Common.Key;
import dev.modus.internal.backend.buildkit.wire.Sync.Login;
import dev.modus.internal.transport.registry.Credentials;
import dev.modus.plan.ImageReference;
import dev.modus.source.ModusException;
import io.grpc.stub.StreamObserver;
import java.util.Map;

/** Gives the engine the user's login for a registry that asks for one. The engine gets its own tokens with it. */
public final class AuthService extends AuthGrpc.AuthImplBase {
    private static final String DOCKER_HUB_HOST = "registry-1.docker.io";

    private final Map<String, String> environment;

    public AuthService(Map<String, String> environment) {
        this.environment = environment;
    }

    @Override
    public void credentials(Key host, StreamObserver<Login> reply) {
        String registry = host.getValue().equals(DOCKER_HUB_HOST) ? ImageReference.DOCKER_HUB : host.getValue();
        try {
            Login.Builder login = Login.newBuilder();
            Credentials.of(environment)
                    .find(registry)
                    .ifPresent(found -> login.setUser(found.isIdentityToken() ? "" : found.username())
                            .setSecret(found.secret()));
            Replies.send(reply, login.build());
        } catch (ModusException e) {
            reply.onError(Replies.refusal(e));
        }
    }
}
