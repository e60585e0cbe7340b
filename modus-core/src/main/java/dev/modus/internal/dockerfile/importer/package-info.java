/** Prints a translated Dockerfile as a Modusfile. */
@NullMarked
package dev.modus.internal.dockerfile.importer;

import org.jspecify.annotations.NullMarked;
