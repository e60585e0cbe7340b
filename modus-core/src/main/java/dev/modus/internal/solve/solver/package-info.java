/** Finds the answers to a goal: goal-directed, tabled, and with goals that wait for their inputs. */
@NullMarked
package dev.modus.internal.solve.solver;

import org.jspecify.annotations.NullMarked;
