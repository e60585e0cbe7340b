/** Writes a plan as a Dockerfile and a bake file. */
@NullMarked
package dev.modus.transpile;

import org.jspecify.annotations.NullMarked;
