package dev.modus.internal.transport.engine;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.Map;

/**
 * The parts of {@code docker container inspect} that a build needs.
 *
 * @param mountSources for each path that is mounted in the container, where it lies on the engine's machine
 */
public record ContainerDetails(String id, Map<String, String> labels, Map<String, String> mountSources) {
    static ContainerDetails parse(JsonNode json) {
        Map<String, String> labels = new HashMap<>();
        json.path("Config")
                .path("Labels")
                .properties()
                .forEach(label -> labels.put(label.getKey(), label.getValue().asText()));
        Map<String, String> sources = new HashMap<>();
        json.path("Mounts")
                .forEach(mount -> sources.put(
                        mount.path("Destination").asText(), mount.path("Source").asText()));
        return new ContainerDetails(json.path("Id").asText(), labels, sources);
    }
}
