package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One table of logins, in the format that Docker and Podman share. A key is a host, or a host and a namespace.
 *
 * @param place the file or the variable that it came from
 */
record AuthFile(String place, JsonNode json, Map<String, String> environment) {
    /** The login under exactly this key. For a host, its helper is asked if it has one. */
    Optional<Credential> find(String key) {
        JsonNode own = entry(json.path("credHelpers"), key);
        String helper = own.isMissingNode() ? json.path("credsStore").asText("") : own.asText("");
        return helper.isEmpty() || key.contains("/")
                ? written(key)
                : new CredentialHelper(helper, place, environment).get(Credentials.serverAddress(key));
    }

    /** The logins for the namespaces of a host. */
    List<Credential> beneath(String host) {
        return json.path("auths").properties().stream()
                .map(entry -> normalised(entry.getKey()))
                .filter(key -> key.startsWith(host + "/"))
                .flatMap(key -> written(key).stream())
                .toList();
    }

    /** Gives Docker Hub one name, and reduces to their host the URLs that old versions of Docker wrote as keys. */
    static String normalised(String key) {
        String[] parts = key.replaceFirst("^\\w+://", "")
                .replaceFirst("^([^/]+)/v[12]/$|/$", "$1")
                .split("/", 2);
        String host = Credentials.isHub(parts[0]) ? ImageReference.DOCKER_HUB : parts[0];
        return parts.length == 1 || key.contains("://") ? host : host + "/" + parts[1];
    }

    private static JsonNode entry(JsonNode table, String key) {
        String usual = Credentials.serverAddress(key);
        if (!table.has(usual)) {
            for (Map.Entry<String, JsonNode> entry : table.properties()) {
                if (normalised(entry.getKey()).equals(key)) {
                    return entry.getValue();
                }
            }
        }
        return table.path(usual);
    }

    private Optional<Credential> written(String server) {
        JsonNode entry = entry(json.path("auths"), server);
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
