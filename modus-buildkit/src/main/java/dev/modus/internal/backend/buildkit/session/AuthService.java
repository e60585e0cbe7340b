package dev.modus.internal.backend.buildkit.session;

import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.build.ContextSource;
import dev.modus.internal.backend.buildkit.wire.AuthGrpc;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.CredentialsRequest;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.CredentialsResponse;
import dev.modus.internal.transport.registry.Credential;
import dev.modus.internal.transport.registry.Credentials;
import dev.modus.plan.From;
import dev.modus.plan.ImageReference;
import dev.modus.source.ModusException;
import io.grpc.stub.StreamObserver;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gives the engine the user's credentials for a registry. The engine uses them to fetch its own tokens. */
public final class AuthService extends AuthGrpc.AuthImplBase {
    private final Credentials credentials;
    private final Supplier<Stream<ImageReference>> images;

    /** The engine asks by host alone, so the images that the request names choose among a host's namespaces. */
    public AuthService(Map<String, String> environment, BuildRequest request) {
        this.credentials = Credentials.of(environment);
        this.images = () -> namedBy(request).map(ImageReference::parse);
    }

    /** Tags come last, because Modus pushes by itself when the engine's push is refused. */
    private static Stream<String> namedBy(BuildRequest request) {
        Stream<String> bases = request.plans().stream()
                .flatMap(plan -> plan.steps().stream())
                .flatMap(step -> step.action() instanceof From from && !from.isScratch()
                        ? Stream.of(from.reference())
                        : Stream.empty());
        Stream<String> contexts = request.contexts().values().stream()
                .flatMap(source -> source instanceof ContextSource.ImageName image
                        ? Stream.of(image.reference())
                        : Stream.empty());
        Stream<String> caches = Stream.concat(request.cacheTo().stream(), request.cacheFrom().stream())
                .filter(cache -> cache.type() == CacheLocation.Type.REGISTRY)
                .map(CacheLocation::target);
        Stream<String> tags = request.plans().stream()
                .flatMap(plan -> plan.images().stream())
                .flatMap(image -> image.tags().stream());
        return Stream.of(bases, contexts, caches, tags).flatMap(names -> names);
    }

    private Optional<Credential> find(String host) {
        return images.get()
                .filter(image -> Credentials.serverAddress(image.registry()).equals(Credentials.serverAddress(host)))
                .flatMap(image -> credentials.find(host, image.repository()).stream())
                .findFirst()
                .or(() -> credentials.find(host));
    }

    @Override
    public void credentials(CredentialsRequest request, StreamObserver<CredentialsResponse> reply) {
        try {
            CredentialsResponse.Builder login = CredentialsResponse.newBuilder();
            find(request.getHost())
                    .ifPresent(found -> login.setUsername(found.isIdentityToken() ? "" : found.username())
                            .setSecret(found.secret()));
            Replies.send(reply, login.build());
        } catch (ModusException e) {
            reply.onError(Replies.toStatus(e));
        }
    }
}
