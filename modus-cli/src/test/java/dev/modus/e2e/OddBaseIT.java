package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A base with one layer twice, zstd layers, no media type, an attestation in its index and unknown config keys. */
class OddBaseIT {
    private static final String OCI = "application/vnd.oci.image.";
    private static final Path LAYOUT = Io.tempDir();

    @BeforeAll
    static void writeTheBase() throws Exception {
        Files.createDirectories(LAYOUT.resolve("blobs/sha256"));
        byte[] first = tar("first");
        byte[] second = tar("second");
        String architecture = Engine.of(Flavour.NEWEST)
                .docker("version", "-f", "{{.Server.Arch}}")
                .succeeds()
                .out()
                .strip();
        String platform = "\"os\": \"linux\", \"architecture\": \"" + architecture + "\"";
        String config = """
                {%s, "future": {"key": 1}, "config": {"Future": true},
                 "rootfs": {"type": "layers", "diff_ids": ["%s", "%s", "%2$s"]}}""";
        String image = manifest(
                config.formatted(platform, digest(first), digest(second)), zstd(first), zstd(second), zstd(first));
        String attestation = manifest("{\"os\": \"unknown\", \"architecture\": \"unknown\"}");
        String index = """
                {"schemaVersion": 2, "manifests": [
                 {%s, "platform": {"os": "unknown", "architecture": "unknown"},
                  "annotations": {"vnd.docker.reference.type": "attestation-manifest"}},
                 {%s, "platform": {%s}}]}""".formatted(attestation, image, platform);
        Files.writeString(LAYOUT.resolve("oci-layout"), "{\"imageLayoutVersion\": \"1.0.0\"}");
        Files.writeString(
                LAYOUT.resolve("index.json"),
                "{\"schemaVersion\": 2, \"manifests\": [{%s}]}"
                        .formatted(blob("index.v1+json", index.getBytes(UTF_8))));
    }

    private static byte[] tar(String text) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var tar = new TarArchiveOutputStream(bytes)) {
            TarArchiveEntry header = new TarArchiveEntry("implied/file");
            header.setSize(text.length());
            tar.putArchiveEntry(header);
            tar.write(text.getBytes(UTF_8));
            tar.closeArchiveEntry();
        }
        return bytes.toByteArray();
    }

    private static String zstd(byte[] tar) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream zstd = new ZstdOutputStream(bytes)) {
            zstd.write(tar);
        }
        return "{" + blob("layer.v1.tar+zstd", bytes.toByteArray()) + "}";
    }

    private static String manifest(String config, String... layers) throws Exception {
        String json = "{\"schemaVersion\": 2, \"config\": {%s}, \"layers\": [%s]}"
                .formatted(blob("config.v1+json", config.getBytes(UTF_8)), String.join(", ", layers));
        return blob("manifest.v1+json", json.getBytes(UTF_8));
    }

    /** Stores a blob, and gives the members of its descriptor. */
    private static String blob(String type, byte[] content) throws Exception {
        Files.write(LAYOUT.resolve("blobs/" + digest(content).replace(':', '/')), content);
        return "\"mediaType\": \"%s\", \"digest\": \"%s\", \"size\": %d"
                .formatted(OCI + type, digest(content), content.length);
    }

    private static String digest(byte[] content) throws Exception {
        return "sha256:"
                + HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    }

    @ParameterizedTest
    @CsvSource({
        "embedded,NEWEST",
        "buildkit,NEWEST",
        "docker,NEWEST",
        "buildkit,NEWEST_CONTAINERD",
        "docker,NEWEST_CONTAINERD"
    })
    void isReadAndItsKeysAreCarriedThrough(String backend, Flavour flavour) throws Exception {
        Engine engine = Engine.of(flavour);
        String base = engine.registry() + "/odd-base-" + backend;
        Command.of("skopeo", "copy", "--all", "--preserve-digests", "--dest-tls-verify=false")
                .args("oci:" + LAYOUT, "docker://" + base)
                .succeeds();
        Project project = Project.of("""
                base :- from("%s").
                app :- base, base::copy("/implied/file", "/implied/copy").
                """.formatted(base));
        Path layout = project.outside("layout");
        Path files = project.outside("files");
        project.build("app", "--backend", backend, "--output", "oci:" + layout, "--output", "files:" + files)
                .on(engine)
                .succeeds();
        assertThat(project.shell("cat ../files/*/implied/copy").succeeds().out())
                .isEqualTo("first");
        var config = Command.of("skopeo", "inspect", "--config", "--raw", "oci:" + layout)
                .succeeds()
                .json();
        assertThat(config.at("/rootfs/diff_ids")).hasSize(4);
        assertThat(config.at("/future/key").asInt()).isEqualTo(1);
        assertThat(config.at("/config/Future").asBoolean()).isTrue();
    }
}
