package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A stand-in for version 2 of the cache service of GitHub Actions. It admits one token, and quotes any other in its error. */
final class ActionsCacheService implements AutoCloseable {
    private static final String API = "/twirp/github.actions.results.api.v1.CacheService/";

    private final WebServer server = new WebServer();
    private final String token = token(Instant.now().plus(Duration.ofDays(1)));
    private final Map<String, byte[]> uploads = new ConcurrentHashMap<>();
    private final ConcurrentSkipListMap<String, byte[]> entries = new ConcurrentSkipListMap<>();

    ActionsCacheService(Engine engine) {
        server.handle(API, this::call).handle("/files/", this::transfer).into(engine);
    }

    /** A token as BuildKit reads it, which is without checking the signature. */
    static String token(Instant expiry) {
        String claims = Result.JSON
                .createObjectNode()
                .put("ac", "[{\"Scope\":\"refs/heads/main\",\"Permission\":3}]")
                .put("nbf", 0)
                .put("exp", expiry.getEpochSecond())
                .toString();
        return Stream.of("{\"alg\":\"HS256\"}", claims, UUID.randomUUID().toString())
                .map(part -> Base64.getUrlEncoder().withoutPadding().encodeToString(part.getBytes(UTF_8)))
                .collect(Collectors.joining("."));
    }

    /** The variables that a runner gives to an action. */
    Map<String, String> environment() {
        return Map.of(
                "ACTIONS_RUNTIME_TOKEN",
                token,
                "ACTIONS_CACHE_SERVICE_V2",
                "True",
                "ACTIONS_RESULTS_URL",
                server.url("/"),
                "ACTIONS_CACHE_URL",
                server.url("/version1/"));
    }

    Set<String> keys() {
        return entries.keySet();
    }

    private void call(HttpExchange exchange) throws IOException {
        String login = exchange.getRequestHeaders().getFirst("Authorization");
        if (!("Bearer " + token).equals(login)) {
            WebServer.send(exchange, 401, ("who is " + login).getBytes(UTF_8));
            return;
        }
        String key = Result.JSON.readTree(exchange.getRequestBody()).path("key").asText();
        var answer = Result.JSON.createObjectNode().put("ok", true);
        switch (exchange.getRequestURI().getPath().substring(API.length())) {
            case "CreateCacheEntry" -> answer.put("signed_upload_url", url(key));
            case "FinalizeCacheEntryUpload" -> entries.put(key, uploads.get(key));
            default -> {
                // A key is a prefix, and the newest entry has the highest number.
                String found = entries.floorKey(key + "~");
                if (found != null && found.startsWith(key)) {
                    answer.put("matched_key", found).put("signed_download_url", url(found));
                } else {
                    answer.put("ok", false);
                }
            }
        }
        WebServer.send(exchange, 200, answer.toString().getBytes(UTF_8));
    }

    private String url(String key) {
        return server.url("/files/" + key.replace("#", "%23"));
    }

    /** As in Azure's storage, a large file comes in blocks, and then a list of them in their order. */
    private void transfer(HttpExchange exchange) throws IOException {
        String key = exchange.getRequestURI().getPath().substring("/files/".length());
        exchange.getResponseHeaders().set("x-ms-request-id", "1");
        if (exchange.getRequestMethod().equals("PUT")) {
            store(
                    key,
                    Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), ""),
                    exchange.getRequestBody().readAllBytes());
            WebServer.send(exchange, 201, new byte[0]);
        } else {
            WebServer.send(exchange, 200, entries.get(key));
        }
    }

    private void store(String key, String query, byte[] body) {
        if (query.contains("comp=blocklist")) {
            ByteArrayOutputStream whole = new ByteArrayOutputStream();
            Pattern.compile("<Latest>(.*?)</Latest>")
                    .matcher(new String(body, UTF_8))
                    .results()
                    .forEach(block -> whole.writeBytes(uploads.get(block.group(1))));
            uploads.put(key, whole.toByteArray());
        } else {
            uploads.put(query.contains("blockid=") ? query.replaceFirst(".*blockid=([^&]*).*", "$1") : key, body);
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
