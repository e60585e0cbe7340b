package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Platform;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/**
 * Finds the metadata of images in the engine. The API gives an image's exact config only by saving the whole image, so
 * that is done once for each id, and the result is cached on disk.
 */
final class ImageMetadataStore {
    private static final int LARGEST_DOCUMENT = 8 << 20;

    private final EngineClient docker;
    private final DiskCache diskCache;
    private final KeyedLock saving = new KeyedLock();

    ImageMetadataStore(EngineClient docker, DiskCache diskCache) {
        this.docker = docker;
        this.diskCache = diskCache;
    }

    /** Returns an image's metadata. It is empty if the id names an index, and the engine lacks that platform of it. */
    Optional<ImageMetadata> of(String id, Platform platform) throws InterruptedException {
        return saving.holding(id, () -> {
            Optional<ImageMetadata> cached = diskCache.get(key(id, platform)).map(ImageMetadata::parse);
            if (cached.isPresent()) {
                return cached;
            }
            Optional<ImageMetadata> saved = docker.engine().usesContainerdStore()
                    ? fromManifest(documents(id), Digest.parse(id), platform)
                    : Optional.of(
                            new ImageMetadata(Json.parseObject(classicConfig(id), "the config of " + id), List.of()));
            saved.ifPresent(metadata -> put(id, platform, metadata));
            return saved;
        });
    }

    void put(String id, Platform platform, ImageMetadata metadata) {
        diskCache.put(key(id, platform), metadata.bytes());
    }

    private static String key(String id, Platform platform) {
        // The prefix is part of the stored key, so it must not change.
        return "blueprint " + id + " " + platform;
    }

    private byte[] classicConfig(String id) {
        if (!docker.images().hasLayers(id)) {
            return docker.images().layerlessConfig(id);
        }
        Map<String, byte[]> documents = documents(id);
        JsonNode list = Json.parse(documents.getOrDefault("/manifest.json", new byte[0]), "the list of saved images");
        return documents.getOrDefault(
                ImagePaths.resolve("/", list.path(0).path("Config").asText()), new byte[0]);
    }

    private static Optional<ImageMetadata> fromManifest(
            Map<String, byte[]> documents, Digest digest, Platform platform) {
        byte[] bytes = documents.get(path(digest));
        if (bytes == null) {
            return Optional.empty();
        } else if (MediaTypes.isIndex(MediaTypes.of(Json.parse(bytes, digest.toString())))) {
            return Index.parse(bytes, digest.toString())
                    .select(platform)
                    .map(Descriptor::digest)
                    .flatMap(chosen -> fromManifest(documents, chosen, platform));
        }
        Manifest manifest = Manifest.parse(bytes, digest.toString());
        return Optional.ofNullable(documents.get(path(manifest.config().digest())))
                .map(config ->
                        new ImageMetadata(Json.parseObject(config, "the config of " + digest), manifest.layers()));
    }

    private static String path(Digest digest) {
        return "/blobs/" + digest.algorithm() + "/" + digest.hex();
    }

    /** The JSON files of a saved image, by path. */
    private Map<String, byte[]> documents(String id) {
        Map<String, byte[]> documents = new HashMap<>();
        try (HttpResponse saved = docker.images().save(List.of(id))) {
            TarArchiveInputStream tar = new TarArchiveInputStream(saved.body());
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                byte[] bytes = entry.getSize() <= LARGEST_DOCUMENT ? tar.readAllBytes() : new byte[0];
                if (bytes.length > 0 && "{[ \t\r\n".indexOf(bytes[0]) >= 0) {
                    documents.put(ImagePaths.resolve("/", entry.getName()), bytes);
                }
            }
        } catch (IOException e) {
            throw docker.engine().fault("save " + id, e);
        }
        return documents;
    }
}
