package dev.modus.embedded;

import dev.modus.image.ImageConfig;
import dev.modus.oci.Descriptor;
import dev.modus.oci.Manifest;
import dev.modus.oci.MediaTypes;
import dev.modus.oci.OciLayout;
import dev.modus.plan.Setting;
import java.util.List;

/** An image whose layers exist, and whose config and manifest are not written yet. */
record Draft(ImageConfig config, LayerStack stack) {
    Draft with(Setting setting) {
        return new Draft(config.with(setting), stack);
    }

    /** Stores the config and the manifest, and points to the manifest. */
    Descriptor writeTo(OciLayout store) {
        List<StoredLayer> layers = stack.layers();
        ImageConfig whole = config.withDiffIds(
                layers.stream().map(layer -> layer.diffId().toString()).toList());
        Manifest manifest = new Manifest(
                store.put(MediaTypes.CONFIG, whole.toJson()),
                layers.stream().map(StoredLayer::blob).toList());
        return store.put(MediaTypes.MANIFEST, manifest.bytes());
    }
}
