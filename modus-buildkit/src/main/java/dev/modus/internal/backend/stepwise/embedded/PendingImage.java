package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.plan.Setting;
import java.util.List;

/** An image whose layers exist, and whose config and manifest are not written yet. */
record PendingImage(ImageConfig config, LayerStack stack) {
    PendingImage with(Setting setting) {
        return new PendingImage(config.with(setting), stack);
    }

    /** Stores the config and the manifest, and points to the manifest. */
    Descriptor writeTo(OciLayout store) {
        List<StoredLayer> layers = stack.layers();
        ImageConfig whole = config.withDiffIds(
                layers.stream().map(layer -> layer.diffId().toString()).toList());
        Manifest manifest = new Manifest(
                store.put(MediaTypes.CONFIG, whole.toJson()),
                layers.stream().map(StoredLayer::blob).toList(),
                config.annotations());
        return store.put(MediaTypes.MANIFEST, manifest.bytes());
    }
}
