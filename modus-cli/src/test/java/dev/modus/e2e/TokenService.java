package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;

/** Signs the tokens that a real registry checks. It grants everything to one login, and nothing to anyone else. */
final class TokenService implements AutoCloseable {
    static final String IDENTITY_TOKEN = "refresh-me-4711";

    private final HttpServer server =
            Io.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    private final AtomicInteger issued = new AtomicInteger();

    TokenService() {
        server.createContext("/token", this::answer);
        server.start();
    }

    int port() {
        return server.getAddress().getPort();
    }

    int issued() {
        return issued.get();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean post = exchange.getRequestMethod().equals("POST");
            String form = post
                    ? new String(exchange.getRequestBody().readAllBytes(), UTF_8)
                    : exchange.getRequestURI().getRawQuery();
            String authorization = exchange.getRequestHeaders().getFirst("Authorization");
            boolean known = values(form, "refresh_token").contains(IDENTITY_TOKEN)
                    || values(form, "password").contains(PrivateRegistry.PASSWORD)
                    || ("Basic " + PrivateRegistry.AUTH).equals(authorization);
            if (!known && (post || authorization != null)) {
                exchange.sendResponseHeaders(401, -1);
                return;
            }
            issued.incrementAndGet();
            String token = token(known ? values(form, "scope") : List.of());
            exchange.sendResponseHeaders(200, 0);
            Result.JSON.writeValue(
                    exchange.getResponseBody(), Map.of(post ? "access_token" : "token", token, "expires_in", 300));
        }
    }

    private static List<String> values(String form, String name) {
        return Arrays.stream(form.split("&"))
                .filter(pair -> pair.startsWith(name + "="))
                .flatMap(pair -> Arrays.stream(URLDecoder.decode(pair.substring(name.length() + 1), UTF_8)
                        .split(" ")))
                .filter(value -> !value.isEmpty())
                .toList();
    }

    private static String token(List<String> scopes) throws IOException {
        String certificate = Files.readString(Certificates.file("rsa.pem")).replaceAll("-----.*-----|\\s", "");
        long now = Instant.now().getEpochSecond();
        List<Map<String, Object>> access = scopes.stream()
                .map(scope -> scope.split(":", 3))
                .map(parts ->
                        Map.<String, Object>of("type", parts[0], "name", parts[1], "actions", parts[2].split(",")))
                .toList();
        String signed = part(Map.of("typ", "JWT", "alg", "RS256", "x5c", List.of(certificate))) + "."
                + part(Map.of(
                        "iss",
                        "tests",
                        "aud",
                        "registry",
                        "sub",
                        "user",
                        "nbf",
                        now,
                        "exp",
                        now + 300,
                        "jti",
                        UUID.randomUUID().toString(),
                        "access",
                        access));
        try {
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initSign(KeyFactory.getInstance("RSA")
                    .generatePrivate(new PKCS8EncodedKeySpec(Files.readAllBytes(Certificates.file("rsa.der")))));
            signature.update(signed.getBytes(UTF_8));
            return signed + "." + Base64.getUrlEncoder().withoutPadding().encodeToString(signature.sign());
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    private static String part(Map<String, Object> json) throws IOException {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(Result.JSON.writeValueAsBytes(json));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
