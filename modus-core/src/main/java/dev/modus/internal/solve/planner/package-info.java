/** Reads the steps off chosen proofs, checks their arguments, and names the images. */
@NullMarked
package dev.modus.internal.solve.planner;

import org.jspecify.annotations.NullMarked;
