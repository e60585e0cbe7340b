package dev.modus.embedded;

import dev.modus.oci.Descriptor;
import dev.modus.oci.Digest;

/**
 * A layer that is in the store, or can be fetched into it.
 *
 * @param diffId the digest of its archive before compression
 */
record StoredLayer(Descriptor blob, Digest diffId) {}
