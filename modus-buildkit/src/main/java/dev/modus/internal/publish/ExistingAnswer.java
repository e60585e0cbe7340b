package dev.modus.internal.publish;

import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import java.util.List;

/**
 * An answer that was not built, because a store or a registry has it already.
 *
 * @param top the manifest or index that its tags name there
 */
public record ExistingAnswer(Image image, StoredManifest top) {
    /** Returns the manifest of each platform, with a descriptor that states it. */
    List<StoredManifest> manifests() {
        if (isIndex()) {
            return stored(index().images());
        }
        Platform platform = Descriptor.platformOf(
                Json.parse(top.blobs().read(top.manifest().config()), "the config of " + image.literal()));
        Descriptor bare = new Descriptor(
                top.descriptor().mediaType(),
                top.descriptor().digest(),
                top.descriptor().size());
        return stored(List.of(bare.withPlatform(platform)));
    }

    List<StoredManifest> attestations() {
        return isIndex() ? stored(index().attachments()) : List.of();
    }

    private boolean isIndex() {
        return MediaTypes.isIndex(top.descriptor().mediaType());
    }

    private Index index() {
        return Index.parse(top.bytes(), "the index of " + image.literal());
    }

    private List<StoredManifest> stored(List<Descriptor> entries) {
        return entries.stream()
                .map(entry -> new StoredManifest(entry, top.blobs()))
                .toList();
    }
}
