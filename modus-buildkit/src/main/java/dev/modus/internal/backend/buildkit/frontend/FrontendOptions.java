package dev.modus.internal.backend.buildkit.frontend;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.build.BuildRequest.Network;
import dev.modus.internal.backend.buildkit.wire.Common.CacheOptionsEntry;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The options of {@code docker build}, which the engine passes in the environment. */
public final class FrontendOptions {
    private static final String ARGUMENT = "build-arg:";
    private static final String PROXIES = "(HTTPS?|FTP|NO|ALL)_PROXY";
    private static final String DOCKERS_ARGUMENTS = "BUILDKIT_.*|SOURCE_DATE_EPOCH|" + PROXIES;
    private static final String CONTEXT = "context:";
    private static final String LABEL = "label:";
    private static final Map<String, String> REFUSED = Map.of(
            "context", "a remote context",
            "contextsubdir", "a remote context",
            "shm-size", "--shm-size",
            "ulimit", "--ulimit",
            "cgroup-parent", "--cgroup-parent",
            "hostname", "a host name",
            "requestid", "--call and --check");

    private final SortedMap<String, String> values = new TreeMap<>();

    public FrontendOptions(Map<String, String> environment) {
        environment.forEach((name, option) -> {
            if (name.startsWith("BUILDKIT_FRONTEND_OPT_")) {
                String[] parts = option.split("=", 2);
                values.put(parts[0], parts.length > 1 ? parts[1] : "");
            }
        });
        values.forEach(FrontendOptions::check);
    }

    private static void check(String key, String value) {
        String refused = key.equals("no-cache") ? "--no-cache-filter" : REFUSED.get(key);
        if (refused != null && !value.isEmpty()) {
            throw fault("a Modusfile cannot be built with " + refused, "leave it out");
        }
    }

    /** The values of {@code --build-arg}. Docker adds arguments of its own, which count only if they are declared. */
    public Map<String, List<String>> parameters(List<String> declared) {
        Map<String, List<String>> parameters = new TreeMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(ARGUMENT)) {
                String name = key.substring(ARGUMENT.length());
                if (declared.contains(name) || !name.toUpperCase(Locale.ROOT).matches(DOCKERS_ARGUMENTS)) {
                    parameters.put(name, List.of(value));
                }
            }
        });
        return parameters;
    }

    private static ModusException fault(String message, String help) {
        return new ModusException(Diagnostic.error(null, message).withHelp(help));
    }

    private String get(String key, String fallback) {
        String value = values.getOrDefault(key, "");
        return value.isEmpty() ? fallback : value;
    }

    private List<String> list(String key) {
        String value = get(key, "");
        return value.isEmpty() ? List.of() : List.of(value.split(",", -1));
    }

    /** The target, which is empty when the Modusfile's default is meant. */
    String query() {
        return get("target", "");
    }

    /** The Modusfile's path within {@link #modusfileDirectory}. */
    String modusfile() {
        return get("filename", "Dockerfile");
    }

    /** The session's name for the folder that holds the Modusfile. */
    String modusfileDirectory() {
        return get("dockerfilekey", "dockerfile");
    }

    /** The session's name for the build context. */
    String contextDirectory() {
        return get("contextkey", "context");
    }

    /** The names that {@code --build-context} gives. */
    List<String> contextNames() {
        return values.keySet().stream()
                .filter(key -> key.startsWith(CONTEXT))
                .map(key -> key.substring(CONTEXT.length()))
                .toList();
    }

    /** What a named context is, such as {@code local:NAME} or {@code docker-image://alpine}; empty if it was not given. */
    String context(String name) {
        return get(CONTEXT + name, "");
    }

    /** The session that serves a directory, if it is not the build's own. */
    String sessionOf(String directory, String own) {
        return get("local-sessionid:" + directory, own);
    }

    boolean explicitPlatforms() {
        return !list("platform").isEmpty();
    }

    /** The platforms to build for. The default is this process's own, because a frontend runs on the worker. */
    List<Platform> platforms() {
        List<Platform> platforms =
                list("platform").stream().map(Platform::parse).toList();
        return platforms.isEmpty() ? List.of(Platform.host()) : platforms;
    }

    boolean noCache() {
        return values.containsKey("no-cache");
    }

    boolean pull() {
        return get("image-resolve-mode", "").equals("pull");
    }

    Network network() {
        return switch (get("force-network-mode", "")) {
            case "host" -> Network.HOST;
            case "none" -> Network.NONE;
            default -> Network.DEFAULT;
        };
    }

    SortedMap<String, String> hosts() {
        SortedMap<String, String> hosts = new TreeMap<>();
        for (String entry : list("add-hosts")) {
            int equals = entry.indexOf('=');
            hosts.put(entry.substring(0, Math.max(0, equals)), entry.substring(equals + 1));
        }
        return hosts;
    }

    /** The proxy variables, by their names in upper case. */
    Map<String, String> proxies() {
        Map<String, String> proxies = new TreeMap<>();
        values.forEach((key, value) -> {
            String upper = key.toUpperCase(Locale.ROOT);
            if (key.startsWith(ARGUMENT) && upper.substring(ARGUMENT.length()).matches(PROXIES)) {
                proxies.put(upper.substring(ARGUMENT.length()), value);
            }
        });
        return proxies;
    }

    List<CacheOptionsEntry> cacheImports() {
        List<CacheOptionsEntry> imports = new ArrayList<>();
        for (JsonNode entry : Json.parse(get("cache-imports", "[]").getBytes(UTF_8), "the option cache-imports")) {
            imports.add(CacheOptionsEntry.newBuilder()
                    .setType(entry.path("Type").asText())
                    .putAllAttrs(Json.stringMap(entry.path("Attrs")))
                    .build());
        }
        // The older form, which newer clients send as well.
        for (String image : imports.isEmpty() ? list("cache-from") : List.<String>of()) {
            imports.add(CacheOptionsEntry.newBuilder()
                    .setType("registry")
                    .putAttrs("ref", image)
                    .build());
        }
        return imports;
    }

    /** Adds what {@code --label} and {@code SOURCE_DATE_EPOCH} say. */
    ImageConfig decorate(ImageConfig config) {
        ImageConfig decorated = config;
        for (Map.Entry<String, String> option : values.entrySet()) {
            if (option.getKey().startsWith(LABEL)) {
                List<String> label = List.of(option.getKey().substring(LABEL.length()), option.getValue());
                decorated = decorated.with(new Setting(Setting.Kind.LABEL, label, List.of()));
            }
        }
        String epoch = get(ARGUMENT + "SOURCE_DATE_EPOCH", "");
        if (!epoch.matches("[0-9]{0,11}")) {
            throw fault(
                    "SOURCE_DATE_EPOCH is no number of seconds", "set it to the output of `git log -1 --format=%ct`");
        }
        return decorated.createdAt(epoch.isEmpty() ? null : Instant.ofEpochSecond(Long.parseLong(epoch)));
    }
}
