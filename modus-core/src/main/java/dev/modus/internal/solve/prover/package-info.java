/** Finds the cheapest proof of each answer, on the graph of ground goals behind it. */
@NullMarked
package dev.modus.internal.solve.prover;

import org.jspecify.annotations.NullMarked;
