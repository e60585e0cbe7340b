package dev.modus.internal.transport.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The parts of {@code docker image inspect} that a build needs.
 *
 * @param diffIds the digests of the uncompressed layers, from the bottom up
 * @param created the date as the engine wrote it, or empty if the image has none
 * @param repoDigests the names under which registries have it, each as {@code REPOSITORY@DIGEST}
 * @param comment on Docker, that of the last entry in its history
 * @param mediaType that of its manifest or index; empty unless a recent engine has it in the containerd store
 * @param manifests the entries of its index that the engine holds, with the same limit
 * @param isPartial whether its index has other entries too, as it does after a pull of one platform
 */
public record ImageDetails(
        String id,
        List<String> diffIds,
        String created,
        List<String> repoDigests,
        Platform platform,
        Map<String, String> labels,
        String comment,
        String mediaType,
        List<Descriptor> manifests,
        boolean isPartial) {
    static ImageDetails parse(JsonNode json) {
        List<Descriptor> manifests = new ArrayList<>();
        for (JsonNode entry : json.path("Manifests")) {
            if (entry.path("Available").asBoolean()) {
                manifests.add(Descriptor.parse(entry.path("Descriptor")));
            }
        }
        return new ImageDetails(
                json.path("Id").asText(),
                Json.strings(json.path("RootFS").path("Layers")),
                json.path("Created").asText(""),
                Json.strings(json.path("RepoDigests")),
                Descriptor.platformOf(json),
                Json.stringMap(json.path("Config").path("Labels")),
                json.path("Comment").asText(""),
                json.path("Descriptor").path("mediaType").asText(""),
                manifests,
                manifests.size() < json.path("Manifests").size());
    }
}
