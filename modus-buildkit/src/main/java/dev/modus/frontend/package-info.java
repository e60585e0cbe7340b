/** Modus as a BuildKit frontend, so that plain {@code docker build} takes a Modusfile. Internal. */
@NullMarked
package dev.modus.frontend;

import org.jspecify.annotations.NullMarked;
