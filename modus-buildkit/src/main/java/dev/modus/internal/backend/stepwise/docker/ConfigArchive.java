package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * An archive for {@code docker load} that holds an image's config but not its real layers. This works because an engine
 * does not read a layer that it already has.
 *
 * @param id what the image will be known by
 */
record ConfigArchive(String id, List<TarItem> items) {
    private static final byte[] EMPTY_TAR = new byte[1024];

    /** The layer that changes nothing. It is not compressed, so its digest is its diff id too. */
    static final Descriptor EMPTY_LAYER = Descriptor.of(MediaTypes.LAYER, EMPTY_TAR);

    static final Content NO_CHANGES = new ByteContent(EMPTY_TAR);

    /** Makes the archive for the classic store. The engine reads {@code top} only if it lacks the top layer. */
    static ConfigArchive forClassicStore(ImageMetadata metadata, Content top) {
        byte[] config = Json.bytes(metadata.config());
        Digest id = Digest.of(config);
        List<FileEntry> files = new ArrayList<>(List.of(file(id.hex() + ".json", config)));
        ArrayNode list = Json.object().arrayNode();
        ArrayNode layers = list.addObject().put("Config", id.hex() + ".json").putArray("Layers");
        for (int i = 0; i < metadata.diffIds().size(); i++) {
            layers.add(i + ".tar");
            files.add(file(i + ".tar", EMPTY_TAR)
                    .withContent(i + 1 < metadata.diffIds().size() ? NO_CHANGES : top));
        }
        files.add(file("manifest.json", Json.bytes(list)));
        return new ConfigArchive(id.toString(), TarItem.of(files));
    }

    /** Makes the archive for the containerd store. It holds the top layer, unless that is {@link #NO_CHANGES}. */
    static ConfigArchive forContainerdStore(ImageMetadata metadata, Content top, Map<String, String> annotations) {
        byte[] config = Json.bytes(metadata.config());
        byte[] manifest = new Manifest(Descriptor.of(MediaTypes.CONFIG, config), metadata.blobs(), annotations).bytes();
        Descriptor image = Descriptor.of(MediaTypes.MANIFEST, manifest);
        List<FileEntry> files = new ArrayList<>(List.of(
                file(OciLayout.MARKER, Json.bytes(Json.object().put("imageLayoutVersion", "1.0.0"))),
                file("index.json", new Index(List.of(image)).bytes()),
                blob(manifest),
                blob(config),
                blob(EMPTY_TAR)));
        if (top.size() > EMPTY_TAR.length) {
            Digest digest = metadata.blobs().get(metadata.blobs().size() - 1).digest();
            files.add(file("blobs/sha256/" + digest.hex(), EMPTY_TAR).withContent(top));
        }
        return new ConfigArchive(image.digest().toString(), TarItem.of(files));
    }

    private static FileEntry blob(byte[] content) {
        return file("blobs/sha256/" + Digest.of(content).hex(), content);
    }

    private static FileEntry file(String name, byte[] content) {
        return FileEntry.file("/" + name, 0644, Owner.ROOT, Instant.EPOCH, new ByteContent(content));
    }
}
