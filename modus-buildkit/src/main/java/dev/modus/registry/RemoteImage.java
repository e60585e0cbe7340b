package dev.modus.registry;

import dev.modus.oci.Descriptor;
import dev.modus.oci.Manifest;

/** The manifest that a name stands for on one platform. */
public final class RemoteImage {
    private final Descriptor descriptor;
    private final byte[] bytes;
    private final Manifest manifest;

    RemoteImage(Descriptor descriptor, byte[] bytes, Manifest manifest) {
        this.descriptor = descriptor;
        this.bytes = bytes;
        this.manifest = manifest;
    }

    public Descriptor descriptor() {
        return descriptor;
    }

    /** The document as the registry holds it. */
    public byte[] manifestBytes() {
        return bytes.clone();
    }

    public Manifest manifest() {
        return manifest;
    }
}
