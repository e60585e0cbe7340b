package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.transport.net.Urls;
import dev.modus.internal.transport.net.WebClient;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers one registry's authentication challenges, and reuses each token until it is about to expire. */
final class RegistryAuthenticator {
    private record Token(String header, Instant renewal) {}

    private static final int LONGEST_ANSWER = 1 << 20;

    private final Redirects http;
    private final Function<String, Optional<Credential>> credential;
    private final Map<List<String>, Token> tokens = new HashMap<>();
    // A registry behind a gateway may know a repository by another name than the one in the URL.
    private final Map<List<String>, List<String>> demanded = new HashMap<>();
    private @Nullable Challenge challenge;

    /** {@code credential} finds the login for a repository. */
    RegistryAuthenticator(Redirects http, Function<String, Optional<Credential>> credential) {
        this.http = http;
        this.credential = credential;
    }

    /** The {@code Authorization} header for a request with these scopes; none before the registry has asked for one. */
    synchronized Optional<String> header(Origin registry, Rights rights) throws IOException {
        List<String> scopes = rights.scopes();
        if (challenge == null) {
            return Optional.empty();
        } else if (!challenge.isBearer()) {
            return credential.apply(rights.repository()).map(RegistryAuthenticator::basic);
        }
        Token token = tokens.get(scopes);
        if (token == null || Instant.now().isAfter(token.renewal())) {
            Credential login = credential.apply(rights.repository()).orElse(null);
            token = fetch(registry, challenge, demanded.getOrDefault(scopes, scopes), login);
            tokens.put(scopes, token);
        }
        return Optional.of(token.header());
    }

    /** Notes the challenge in the 401 to a probe. */
    synchronized void learn(HttpResponse response) {
        challenge = Challenge.choose(response.headers().getOrDefault("WWW-Authenticate", List.of()))
                .orElse(null);
    }

    /** Handles a 401 to a request that had the given header, and returns whether another attempt might succeed. */
    synchronized boolean refused(HttpResponse response, Rights rights, @Nullable String header) {
        List<String> scopes = rights.scopes();
        Challenge offered = Challenge.choose(response.headers().getOrDefault("WWW-Authenticate", List.of()))
                .orElse(null);
        if (offered == null) {
            return false;
        }
        challenge = offered;
        demanded.put(
                scopes,
                Stream.concat(
                                scopes.stream(),
                                Stream.of(offered.parameter("scope").split(" ", -1)))
                        .filter(scope -> !scope.isEmpty())
                        .distinct()
                        .toList());
        tokens.values().removeIf(token -> token.header().equals(header));
        return offered.isBearer()
                || (header == null && credential.apply(rights.repository()).isPresent());
    }

    private Token fetch(Origin registry, Challenge from, List<String> scopes, @Nullable Credential found)
            throws IOException {
        String realm = from.parameter("realm");
        Origin service = Urls.origin(realm);
        // Being on loopback excuses a registry from TLS, but does not let it send a password to another machine.
        boolean excused =
                !registry.secure() && (found == null || http.settings().isListed(registry));
        if (!service.secure() && !http.settings().isInsecure(service) && !excused) {
            throw new ProtocolException(
                    "its token service " + service + " has no TLS, and is not listed in " + RegistrySettings.INSECURE);
        }
        boolean refresh = found != null && found.isIdentityToken();
        HttpRequest request;
        if (found != null && refresh) {
            String form = String.join(
                    "&",
                    "grant_type=refresh_token&client_id=modus",
                    HttpRequest.parameter("refresh_token", found.secret()),
                    HttpRequest.parameter("service", from.parameter("service")),
                    HttpRequest.parameter("scope", String.join(" ", scopes)));
            request = HttpRequest.of("POST", realm).body("application/x-www-form-urlencoded", form.getBytes(UTF_8));
        } else {
            request = HttpRequest.of("GET", realm).query("service", from.parameter("service"));
            for (String scope : scopes) {
                request = request.query("scope", scope);
            }
        }
        String authorization = found == null || refresh ? null : basic(found);
        try (HttpResponse response =
                http.follow(request, service, authorization, refresh).response()) {
            if (!response.isSuccess()) {
                throw new RegistryError("its token service " + service, registry.authority(), response);
            }
            return parse(Json.parse(response.bytes(LONGEST_ANSWER), "the answer of " + service), service);
        }
    }

    private static Token parse(JsonNode answer, Origin service) throws ProtocolException {
        String token = answer.path("token").asText("");
        String value = token.isEmpty() ? answer.path("access_token").asText("") : token;
        if (value.isEmpty()) {
            throw new ProtocolException("its token service " + service + " gave no token");
        }
        int seconds = answer.path("expires_in").asInt(0);
        return new Token("Bearer " + value, Instant.now().plusMillis((seconds > 0 ? seconds : 60) * 800L));
    }

    private static String basic(Credential user) {
        return WebClient.basic(user.username() + ":" + user.secret());
    }
}
