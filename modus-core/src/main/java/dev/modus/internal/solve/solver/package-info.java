/**
 * Finds the answers to a goal by tabled, top-down resolution. A goal that lacks an input is delayed until it has one.
 */
@NullMarked
package dev.modus.internal.solve.solver;

import org.jspecify.annotations.NullMarked;
