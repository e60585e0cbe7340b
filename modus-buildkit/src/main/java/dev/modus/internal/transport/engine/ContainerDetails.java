package dev.modus.internal.transport.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of {@code docker container inspect} that a build needs.
 *
 * @param mountSources for each path that is mounted in the container, where it lies on the engine's machine
 * @param exitCode that of the main process; null while it runs
 */
public record ContainerDetails(
        String id,
        Map<String, String> labels,
        Map<String, String> mountSources,
        @Nullable Integer exitCode) {
    static ContainerDetails parse(JsonNode json) {
        Map<String, String> labels = Json.stringMap(json.path("Config").path("Labels"));
        Map<String, String> sources = new HashMap<>();
        json.path("Mounts")
                .forEach(mount -> sources.put(
                        mount.path("Destination").asText(), mount.path("Source").asText()));
        JsonNode state = json.path("State");
        Integer exitCode = state.path("Running").asBoolean()
                ? null
                : state.path("ExitCode").asInt();
        return new ContainerDetails(json.path("Id").asText(), labels, sources, exitCode);
    }
}
