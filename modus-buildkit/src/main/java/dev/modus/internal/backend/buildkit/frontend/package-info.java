/** Modus as a BuildKit frontend, so that plain {@code docker build} takes a Modusfile. */
@NullMarked
package dev.modus.internal.backend.buildkit.frontend;

import org.jspecify.annotations.NullMarked;
