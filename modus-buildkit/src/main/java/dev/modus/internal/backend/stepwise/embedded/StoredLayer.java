package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;

/**
 * A layer that is in the store, or can be fetched into it.
 *
 * @param diffId the digest of its archive before compression
 */
record StoredLayer(Descriptor blob, Digest diffId) {}
