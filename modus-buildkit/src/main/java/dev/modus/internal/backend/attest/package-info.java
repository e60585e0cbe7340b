/** Provenance and SBOMs, made in the same way on every backend. */
@NullMarked
package dev.modus.internal.backend.attest;

import org.jspecify.annotations.NullMarked;
