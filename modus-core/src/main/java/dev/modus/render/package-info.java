/** Writes plans, proofs, answers and diagnostics as text, JSON and DOT. */
@NullMarked
package dev.modus.render;

import org.jspecify.annotations.NullMarked;
