package dev.modus.internal.changed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.fingerprint.FingerprintLabel;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.AttestationManifest;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.plan.Image;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the fingerprint labels of an image whose manifests and configs are at hand. */
final class StoredLabels {
    private StoredLabels() {}

    static TaggedImage of(String tag, StoredManifest top) {
        Index index = MediaTypes.isIndex(top.descriptor().mediaType()) ? Index.parse(top.bytes(), tag) : null;
        List<FingerprintLabel> labels = new ArrayList<>();
        for (Descriptor manifest : index != null ? index.images() : List.of(top.descriptor())) {
            Optional<FingerprintLabel> label = label(new StoredManifest(manifest, top.blobs()), tag);
            if (label.isEmpty()) {
                labels.clear();
                break;
            }
            labels.add(label.get());
        }
        return new TaggedImage(tag, top.descriptor().digest().toString(), labels, shape(index));
    }

    private static TaggedImage.Shape shape(@Nullable Index index) {
        if (index == null) {
            return TaggedImage.Shape.IMAGE;
        }
        return AttestationManifest.coversAll(index) ? TaggedImage.Shape.ATTESTED_INDEX : TaggedImage.Shape.INDEX;
    }

    /** A tag may name anything, such as a chart or a signature, and then it has no label. */
    private static Optional<FingerprintLabel> label(StoredManifest image, String tag) {
        JsonNode manifest = Json.parse(image.bytes(), "the manifest of " + tag);
        if (!MediaTypes.inOci(manifest.path("config").path("mediaType").asText())
                .equals(MediaTypes.CONFIG)) {
            return Optional.empty();
        }
        JsonNode config =
                Json.parse(image.blobs().read(Descriptor.parse(manifest.path("config"))), "the config of " + tag);
        JsonNode history = config.path("history");
        return label(
                Json.stringMap(config.path("config").path("Labels")),
                history.path(history.size() - 1).path("comment").asText());
    }

    /**
     * An image that another tool built on one of ours inherits the label. It is told apart by the comment of the last
     * entry in its history.
     */
    static Optional<FingerprintLabel> label(Map<String, String> labels, String lastComment) {
        return lastComment.equals(ImageConfig.HISTORY_COMMENT)
                ? FingerprintLabel.parse(labels.getOrDefault(Image.FINGERPRINT_LABEL, ""))
                : Optional.empty();
    }
}
