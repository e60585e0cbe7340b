package dev.modus.builders;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.registry.DockerConfig;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Decides which proxy variables runs see, as {@code docker build} does. */
final class RunProxies {
    private RunProxies() {}

    /**
     * Returns each variable in both letter cases. The values come from {@code proxies} in Docker's {@code config.json}:
     * from the entry for the engine's address if there is one, and otherwise from {@code default}.
     *
     * @param given values that win over those, with names in any case. An empty one removes the variable.
     */
    static Map<String, String> resolve(
            Map<String, String> given, Map<String, String> environment, String host, Consumer<Diagnostic> warnings) {
        JsonNode configured = entry(DockerConfig.of(environment), host, warnings);
        Map<String, String> overrides = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        overrides.putAll(given);
        Map<String, String> variables = new TreeMap<>();
        for (String scheme : List.of("http", "https", "ftp", "no", "all")) {
            String key = scheme + "Proxy";
            String name = scheme + "_proxy";
            String value = overrides.getOrDefault(
                    name, Json.withKeys(configured, key).path(key).asText(""));
            if (!value.isEmpty()) {
                variables.put(name, value);
                variables.put(name.toUpperCase(Locale.ROOT), value);
            }
        }
        return variables;
    }

    private static JsonNode entry(DockerConfig config, String host, Consumer<Diagnostic> warnings) {
        try {
            JsonNode entries = Json.withKeys(config.read(), "proxies").path("proxies");
            return entries.path(entries.has(host) ? host : "default");
        } catch (ModusException e) {
            warnings.accept(Diagnostic.warning(
                    null,
                    "runs get no proxies from Docker's settings: "
                            + e.diagnostics().get(0).message()));
            return Json.object();
        }
    }
}
