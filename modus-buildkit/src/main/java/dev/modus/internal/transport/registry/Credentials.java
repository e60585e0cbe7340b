package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.ImageReference;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Finds the logins of Docker and Podman. {@code DOCKER_AUTH_CONFIG} comes first. Among the files, the longest key wins,
 * and then the earliest file. Nothing is read until it is needed.
 */
public final class Credentials {
    private static final String VARIABLE = "DOCKER_AUTH_CONFIG";
    private static final String HUB_KEY = "https://index.docker.io/v1/";
    private static final List<String> HUB_HOSTS =
            List.of(ImageReference.DOCKER_HUB, "index.docker.io", "registry-1.docker.io");

    private final Map<String, String> environment;
    private final Map<String, Optional<Credential>> found = new ConcurrentHashMap<>();
    private final Map<Path, AuthFile> tables = new ConcurrentHashMap<>();

    private Credentials(Map<String, String> environment) {
        this.environment = environment;
    }

    public static Credentials of(Map<String, String> environment) {
        return new Credentials(environment);
    }

    /** Returns the key under which Docker stores a registry's credentials. */
    public static String serverAddress(String registry) {
        return isHub(registry) ? HUB_KEY : registry;
    }

    static boolean isHub(String host) {
        return HUB_HOSTS.contains(host);
    }

    /**
     * Finds the login for a {@code host} or {@code host:port}, when the repository is not known. If the host has no
     * login of its own and all of its namespaces have the same, that one is used.
     */
    public Optional<Credential> find(String registry) {
        String host = AuthFile.normalised(registry);
        return underKey(host).or(() -> {
            List<Credential> all = files().stream()
                    .flatMap(file -> file.beneath(host).stream())
                    .distinct()
                    .toList();
            return all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty();
        });
    }

    /** Finds the login for a repository. A helper is asked once for each host. */
    public Optional<Credential> find(String registry, String repository) {
        String host = AuthFile.normalised(registry);
        boolean inline = inline(host).isPresent();
        for (String key = host + "/" + repository; key.contains("/"); key = key.substring(0, key.lastIndexOf('/'))) {
            Optional<Credential> login = inline ? inline(key) : underKey(key);
            if (login.isPresent()) {
                return login;
            }
        }
        // Docker ignores the path of a key, so in its own file any namespace stands for the whole host.
        return underKey(host)
                .or(() -> inlineTable().beneath(host).stream().findFirst())
                .or(() -> read(DockerConfig.of(environment).file()).beneath(host).stream()
                        .findFirst());
    }

    /** Returns the advice for a user whom a registry has refused. */
    public String helpAfterRefusal(String registry) {
        return help(registry, find(registry));
    }

    /** As {@link #helpAfterRefusal(String)}, when the repository is known. */
    public String helpAfterRefusal(String registry, String repository) {
        return help(registry, find(registry, repository));
    }

    private static String help(String registry, Optional<Credential> login) {
        String command = "`docker login " + registry + "`";
        return login.map(user -> "check the name, and that the login as " + user + " is valid and has this right; "
                        + command + " replaces it")
                .orElse("there is no login for " + registry + ": check the name, or run " + command);
    }

    private Optional<Credential> underKey(String key) {
        return found.computeIfAbsent(key, unused -> inline(key).or(() -> inFiles(key)));
    }

    private Optional<Credential> inFiles(String key) {
        for (Path file : paths()) {
            Optional<Credential> login = read(file).find(key);
            if (login.isPresent()) {
                return login;
            }
        }
        return Optional.empty();
    }

    private Optional<Credential> inline(String key) {
        return inlineTable().find(key);
    }

    private AuthFile inlineTable() {
        String text = environment.getOrDefault(VARIABLE, "");
        JsonNode json = text.isBlank() ? Json.object() : Json.parse(text.getBytes(UTF_8), VARIABLE);
        return new AuthFile(VARIABLE, Json.object().set("auths", json.path("auths")), environment);
    }

    private List<AuthFile> files() {
        return Stream.concat(Stream.of(inlineTable()), paths().stream().map(this::read))
                .toList();
    }

    private List<Path> paths() {
        Path docker = DockerConfig.of(environment).file();
        String named = environment.getOrDefault(PodmanConfig.AUTH_FILE, "");
        return named.isEmpty()
                ? Stream.concat(Stream.of(docker), PodmanConfig.authFiles(environment).stream())
                        .toList()
                : List.of(Path.of(named), docker);
    }

    private AuthFile read(Path file) {
        return tables.computeIfAbsent(
                file,
                unused -> new AuthFile(
                        file.toString(), DockerConfig.of(environment).read(file), environment));
    }
}
