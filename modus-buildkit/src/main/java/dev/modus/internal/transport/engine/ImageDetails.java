package dev.modus.internal.transport.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import java.util.List;

/**
 * The parts of {@code docker image inspect} that a build needs.
 *
 * @param diffIds the digests of the uncompressed layers, from the bottom up
 * @param created the date as the engine wrote it, or empty if the image has none
 * @param repoDigests the names under which registries have it, each as {@code REPOSITORY@DIGEST}
 */
public record ImageDetails(String id, List<String> diffIds, String created, List<String> repoDigests) {
    static ImageDetails parse(JsonNode json) {
        return new ImageDetails(
                json.path("Id").asText(),
                Json.strings(json.path("RootFS").path("Layers")),
                json.path("Created").asText(""),
                Json.strings(json.path("RepoDigests")));
    }
}
