/** Translates the stages of a Dockerfile into the steps of a Modusfile, for {@code dockerfile(...)} and {@code modus import} alike. */
@NullMarked
package dev.modus.internal.dockerfile.translate;

import org.jspecify.annotations.NullMarked;
