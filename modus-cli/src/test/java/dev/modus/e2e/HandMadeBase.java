package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** A base that no engine has seen yet. Each of its images has one file, {@code /platform}, which names its platform. */
final class HandMadeBase {
    private static final String OCI = "application/vnd.oci.image.";

    private final Path layout = Io.tempDir();
    private final String unique = UUID.randomUUID().toString();
    private final String repository;
    private String digest;

    private HandMadeBase(Engine engine) {
        repository = engine.registry() + "/hand-made-" + unique;
        Io.run(() -> Files.createDirectories(layout.resolve("blobs/sha256")));
    }

    /** Pushes an index with an image for each platform, which is written as {@code arm/v7}. */
    static HandMadeBase index(Engine engine, String... platforms) {
        HandMadeBase base = new HandMadeBase(engine);
        List<String> entries = new ArrayList<>();
        for (String platform : platforms) {
            entries.add("{%s, \"platform\": {%s}}".formatted(base.image(platform, "\"config\": {}"), keys(platform)));
        }
        String index = "{\"schemaVersion\": 2, \"mediaType\": \"%sindex.v1+json\", \"manifests\": [%s]}"
                .formatted(OCI, String.join(", ", entries));
        return base.push(base.blob("index.v1+json", index.getBytes(UTF_8)));
    }

    /** Pushes one image without an index. Its config has the given members too. */
    static HandMadeBase single(Engine engine, String platform, String members) {
        HandMadeBase base = new HandMadeBase(engine);
        return base.push(base.image(platform, members));
    }

    String tagged() {
        return repository + ":latest";
    }

    String pinned() {
        return repository + "@" + digest;
    }

    private HandMadeBase push(String top) {
        Io.run(() -> {
            Files.writeString(layout.resolve("oci-layout"), "{\"imageLayoutVersion\": \"1.0.0\"}");
            Files.writeString(layout.resolve("index.json"), "{\"schemaVersion\": 2, \"manifests\": [{" + top + "}]}");
        });
        Command.of("skopeo", "copy", "--all", "--preserve-digests", "--dest-tls-verify=false")
                .args("oci:" + layout, "docker://" + tagged())
                .succeeds();
        return this;
    }

    private static String keys(String platform) {
        String[] parts = platform.split("/", -1);
        return "\"os\": \"linux\", \"architecture\": \"" + parts[0] + "\""
                + (parts.length > 1 ? ", \"variant\": \"" + parts[1] + "\"" : "");
    }

    private String image(String platform, String members) {
        String layer = blob("layer.v1.tar", tar(platform));
        String config = "{%s, %s, \"rootfs\": {\"type\": \"layers\", \"diff_ids\": [\"%s\"]}}"
                .formatted(keys(platform), members, digest);
        String manifest = """
                {"schemaVersion": 2, "mediaType": "%smanifest.v1+json", "config": {%s}, "layers": [{%s}]}""";
        return blob(
                "manifest.v1+json",
                manifest.formatted(OCI, blob("config.v1+json", config.getBytes(UTF_8)), layer)
                        .getBytes(UTF_8));
    }

    private byte[] tar(String platform) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Io.run(() -> {
            try (var tar = new TarArchiveOutputStream(bytes)) {
                TarArchiveEntry header = new TarArchiveEntry("platform");
                header.setUserName(unique.substring(0, 18));
                header.setSize(platform.length());
                tar.putArchiveEntry(header);
                tar.write(platform.getBytes(UTF_8));
                tar.closeArchiveEntry();
            }
        });
        return bytes.toByteArray();
    }

    private static String sha256(byte[] content) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    /** Stores a blob, keeps its digest, and gives the members of its descriptor. */
    private String blob(String type, byte[] content) {
        String hex = sha256(content);
        Io.run(() -> Files.write(layout.resolve("blobs/sha256/" + hex), content));
        digest = "sha256:" + hex;
        return "\"mediaType\": \"%s\", \"digest\": \"%s\", \"size\": %d".formatted(OCI + type, digest, content.length);
    }
}
