package dev.modus.internal.transport.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import java.util.List;
import java.util.Map;

/** One entry of an engine's list of images. */
public record ImageSummary(String id, List<String> tags, Map<String, String> labels, long size) {
    static ImageSummary parse(JsonNode json) {
        List<String> tags = Json.strings(json.path("RepoTags")).stream()
                .filter(tag -> !tag.equals("<none>:<none>"))
                .toList();
        return new ImageSummary(
                json.path("Id").asText(),
                tags,
                Json.stringMap(json.path("Labels")),
                json.path("Size").asLong());
    }

    /** Returns the value of a label, or the empty string if the image lacks it. */
    public String label(String name) {
        return labels.getOrDefault(name, "");
    }
}
