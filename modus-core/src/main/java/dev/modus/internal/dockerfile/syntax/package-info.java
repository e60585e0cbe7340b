/** Reads a Dockerfile into stages and instructions, without expanding a variable. */
@NullMarked
package dev.modus.internal.dockerfile.syntax;

import org.jspecify.annotations.NullMarked;
