/** Prints the JSON of {@code docker buildx bake --print} as rules over {@code dockerfile(...)}. */
@NullMarked
package dev.modus.internal.dockerfile.bake;

import org.jspecify.annotations.NullMarked;
