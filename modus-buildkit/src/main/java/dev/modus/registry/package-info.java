/** A client for OCI registries, with credentials from Docker's config. Internal. */
@NullMarked
package dev.modus.registry;

import org.jspecify.annotations.NullMarked;
