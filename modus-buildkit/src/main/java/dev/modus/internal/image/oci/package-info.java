/** The OCI image format: digests, manifests, indexes, and the layout that holds them on disk. */
@NullMarked
package dev.modus.internal.image.oci;

import org.jspecify.annotations.NullMarked;
