package dev.modus.internal.image.oci;

/** A single-platform image that can be read: its manifest, and the place that holds that and all it points to. */
public record StoredManifest(Descriptor descriptor, BlobSource blobs) {
    public byte[] bytes() {
        return blobs.read(descriptor);
    }

    public Manifest manifest() {
        return Manifest.parse(bytes(), descriptor.toString());
    }
}
