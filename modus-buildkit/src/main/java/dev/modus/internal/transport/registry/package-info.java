/** A client for OCI registries, with credentials from Docker's config. */
@NullMarked
package dev.modus.internal.transport.registry;

import org.jspecify.annotations.NullMarked;
