/** Completes the attributes of a cache in a cloud service from the environment. */
@NullMarked
package dev.modus.internal.backend.buildkit.cache;

import org.jspecify.annotations.NullMarked;
