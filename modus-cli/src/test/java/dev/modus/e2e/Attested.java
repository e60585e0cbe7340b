package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads attestations, with buildx from a registry and by hand from a layout. */
final class Attested {
    private Attested() {}

    /** What buildx shows of a pushed image: {@code Manifest}, {@code Provenance} and {@code SBOM}. */
    static JsonNode byBuildx(Engine engine, String image) {
        String format =
                "{\"Manifest\": {{json .Manifest}}, \"Provenance\": {{json .Provenance}}, \"SBOM\": {{json .SBOM}}}";
        return engine.docker("buildx", "imagetools", "inspect", "--format", format, image)
                .succeeds()
                .json();
    }

    /** The digests of a provenance's dependencies, by their URIs or names. */
    static Map<String, String> dependencies(JsonNode provenance) {
        Map<String, String> digests = new HashMap<>();
        for (JsonNode each : provenance.at("/buildDefinition/resolvedDependencies")) {
            each.path("digest")
                    .properties()
                    .forEach(digest -> digests.put(
                            each.path("uri").asText(each.path("name").asText()),
                            digest.getKey() + ":" + digest.getValue().asText()));
        }
        return digests;
    }

    /** The statements in an index of a layout. Each must be about an image of that index, and each image must have one. */
    static List<JsonNode> inLayout(Path layout, String index) {
        List<String> images = new ArrayList<>();
        List<String> attested = new ArrayList<>();
        List<JsonNode> statements = new ArrayList<>();
        for (JsonNode entry : blob(layout, index).path("manifests")) {
            String image = entry.at("/annotations/vnd.docker.reference.digest").asText();
            if (image.isEmpty()) {
                images.add(entry.path("digest").asText());
                continue;
            }
            attested.add(image);
            assertThat(entry.at("/platform/os").asText()).isEqualTo("unknown");
            for (JsonNode layer : blob(layout, entry.path("digest").asText()).path("layers")) {
                JsonNode statement = blob(layout, layer.path("digest").asText());
                assertThat("sha256:" + statement.at("/subject/0/digest/sha256").asText())
                        .isEqualTo(image);
                statements.add(statement);
            }
        }
        assertThat(attested).isNotEmpty().isEqualTo(images);
        return statements;
    }

    private static JsonNode blob(Path layout, String digest) {
        return Io.get(() -> Result.JSON.readTree(
                layout.resolve("blobs/" + digest.replace(':', '/')).toFile()));
    }
}
