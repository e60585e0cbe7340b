package dev.modus.internal.image.oci;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.plan.Platform;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndexTest {
    private static final Descriptor BLOB = Descriptor.of(MediaTypes.MANIFEST, new byte[0]);

    @ParameterizedTest
    @CsvSource(textBlock = """
            linux/amd64,    linux/amd64
            linux/amd64/v3, linux/amd64
            linux/arm64,    linux/arm64
            linux/arm/v7,   linux/arm/v6
            linux/arm/v5,   none
            linux/s390x,    none
            """)
    void selectsWhatAPlatformCanRunAndNeverAnAttestation(String wanted, String selected) {
        Descriptor attestation = BLOB.withAnnotations(Map.of("vnd.docker.reference.type", "attestation-manifest"));
        Stream<Descriptor> images = Stream.of(
                        "unknown/unknown", "windows/amd64", "linux/amd64", "linux/arm/v6", "linux/aarch64")
                .map(platform -> BLOB.withPlatform(Platform.parse(platform)));
        Index index = Index.parse(
                new Index(Stream.concat(Stream.of(attestation), images).toList()).bytes(), "index");

        assertThat(index.select(Platform.parse(wanted))
                        .map(entry -> String.valueOf(entry.platform()))
                        .orElse("none"))
                .isEqualTo(selected);
    }

    @Test
    void keysMatchInAnyCase() {
        String blob = "\"MEDIATYPE\": \"type\", \"Digest\": \"" + BLOB.digest() + "\", \"Size\": 7";
        byte[] index = """
                {"Manifests": [{%s, "Platform": {"OS": "linux", "Architecture": "arm", "Variant": "v6"}}]}
                """.formatted(blob).getBytes(UTF_8);
        byte[] manifest =
                "{\"Config\": {%s}, \"LAYERS\": [{%1$s}]}".formatted(blob).getBytes(UTF_8);

        assertThat(MediaTypes.of(Json.parse(index, "it"))).isEqualTo(MediaTypes.INDEX);
        assertThat(Index.parse(index, "it").platforms()).containsExactly("linux/arm/v6");
        assertThat(Manifest.parse(manifest, "it").blobs())
                .extracting(each -> each.mediaType() + " " + each.size())
                .containsExactly("type 7", "type 7");
    }

    @Test
    void jsonKeepsOrderAndNumbers() {
        byte[] document = "{\"z\":[1.10,12345678901234567890,null,true],\"a\":{\"ü\":\"\\n\"}}".getBytes(UTF_8);

        assertThat(Json.bytes(Json.parse(document, "it"))).isEqualTo(document);
    }
}
