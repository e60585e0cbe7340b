package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds credentials where the {@code docker} command does: in {@code DOCKER_AUTH_CONFIG}, else from the registry's
 * helper, else from the default helper, and without a helper in the config file. Nothing is read until it is needed.
 */
public final class Credentials {
    private static final String VARIABLE = "DOCKER_AUTH_CONFIG";
    private static final String HUB_KEY = "https://index.docker.io/v1/";
    private static final List<String> HUB_HOSTS =
            List.of(ImageReference.DOCKER_HUB, "index.docker.io", "registry-1.docker.io");

    private final Map<String, String> environment;
    private final Map<String, Optional<Credential>> found = new ConcurrentHashMap<>();

    private Credentials(Map<String, String> environment) {
        this.environment = environment;
    }

    public static Credentials of(Map<String, String> environment) {
        return new Credentials(environment);
    }

    /** Returns the key under which Docker stores a registry's credentials. */
    public static String serverAddress(String registry) {
        return HUB_HOSTS.contains(registry) ? HUB_KEY : registry;
    }

    /** Finds the credentials for exactly this {@code host} or {@code host:port}. A helper is asked once for each. */
    public Optional<Credential> find(String registry) {
        return found.computeIfAbsent(serverAddress(registry), this::lookUp);
    }

    /** Returns the advice for a user whom a registry has refused. */
    public String helpAfterRefusal(String registry) {
        String command = "`docker login " + registry + "`";
        return find(registry)
                .map(user -> "check the name, and that the login as " + user + " is valid and has this right; "
                        + command + " replaces it")
                .orElse("there is no login for " + registry + ": check the name, or run " + command);
    }

    private Optional<Credential> lookUp(String server) {
        String inline = environment.getOrDefault(VARIABLE, "");
        if (!inline.isBlank()) {
            Optional<Credential> credential = written(Json.parse(inline.getBytes(UTF_8), VARIABLE), server, VARIABLE);
            if (credential.isPresent()) {
                return credential;
            }
        }
        DockerConfig config = DockerConfig.of(environment);
        JsonNode json = config.read();
        JsonNode own = entryFor(json.path("credHelpers"), server);
        String helper = own.isMissingNode() ? json.path("credsStore").asText("") : own.asText("");
        return helper.isEmpty()
                ? written(json, server, config.file().toString())
                : new CredentialHelper(helper, config, environment).get(server);
    }

    /** Old versions of Docker wrote keys as URLs. */
    private static JsonNode entryFor(JsonNode table, String server) {
        if (!table.has(server)) {
            for (Map.Entry<String, JsonNode> entry : table.properties()) {
                String host = entry.getKey().replaceFirst("^\\w+://", "").split("/", 2)[0];
                if (serverAddress(host).equals(server)) {
                    return entry.getValue();
                }
            }
        }
        return table.path(server);
    }

    private static Optional<Credential> written(JsonNode config, String server, String place) {
        JsonNode entry = entryFor(config.path("auths"), server);
        String token = entry.path("identitytoken").asText("");
        String encoded = entry.path("auth").asText("");
        String username = entry.path("username").asText("");
        if (!token.isEmpty()) {
            return Optional.of(new Credential(Credential.TOKEN_USER, token));
        } else if (!encoded.isEmpty()) {
            String[] pair = decode(encoded).split(":", 2);
            if (pair.length < 2 || pair[0].isEmpty()) {
                throw new ModusException(Diagnostic.error(
                                null, "the login for " + server + " in " + place + " is not user:password in base64")
                        .withHelp("run `docker login " + server + "` again"));
            }
            return Optional.of(new Credential(pair[0], pair[1].replace("\0", "")));
        }
        return username.isEmpty()
                ? Optional.empty()
                : Optional.of(new Credential(username, entry.path("password").asText("")));
    }

    private static String decode(String base64) {
        try {
            return new String(Base64.getDecoder().decode(base64.replaceAll("\\s", "")), UTF_8);
        } catch (IllegalArgumentException e) {
            return "";
        }
    }
}
