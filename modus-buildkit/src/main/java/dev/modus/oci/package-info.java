/** The OCI image format: digests, manifests, indexes, and the layout that holds them on disk. Internal. */
@NullMarked
package dev.modus.oci;

import org.jspecify.annotations.NullMarked;
