/** Removes what no tag and no running build needs from the embedded store and the caches. */
@NullMarked
package dev.modus.internal.backend.prune;

import org.jspecify.annotations.NullMarked;
