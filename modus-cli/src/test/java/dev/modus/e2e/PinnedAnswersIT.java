package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** As in Docker, {@code --platform} decides which platform an image names, whatever its {@code from} says. */
class PinnedAnswersIT {
    @ParameterizedTest
    @ValueSource(strings = {"buildkit", "docker", "embedded"})
    void theConfigAndTheDescriptorNameThePlatformThatWasAskedFor(String backend) {
        Project project = Project.of("pinned :- from(\"scratch\", \"linux/arm/v6\"), write(\"/a\", \"a\").");
        Path layout = project.outside("layout");

        Result result = project.build(
                        "pinned", "--backend", backend, "--platform", "linux/s390x", "-o", "oci:" + layout)
                .on(Engine.of(Flavour.NEWEST))
                .succeeds();

        assertThat(result.err()).containsOnlyOnce("is built for linux/s390x").contains("the files of linux/arm/v6");
        JsonNode descriptor = read(layout.resolve("index.json")).at("/manifests/0");
        JsonNode config = blob(layout, blob(layout, descriptor).path("config"));
        assertThat(descriptor.at("/platform/architecture").asText()).isEqualTo("s390x");
        assertThat(config.path("architecture").asText()).isEqualTo("s390x");
        assertThat(config.has("variant")).isFalse();
    }

    private static JsonNode blob(Path layout, JsonNode descriptor) {
        return read(layout.resolve("blobs/" + descriptor.path("digest").asText().replace(':', '/')));
    }

    private static JsonNode read(Path file) {
        return Io.get(() -> new ObjectMapper().readTree(file.toFile()));
    }
}
