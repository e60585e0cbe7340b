/** Compares answers with the images that a registry or a store has, and builds only those that differ. */
@NullMarked
package dev.modus.internal.changed;

import org.jspecify.annotations.NullMarked;
