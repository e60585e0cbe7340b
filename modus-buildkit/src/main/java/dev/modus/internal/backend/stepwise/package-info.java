/** Builds a plan one step at a time. The Engine API builder and the embedded builder share this code. */
@NullMarked
package dev.modus.internal.backend.stepwise;

import org.jspecify.annotations.NullMarked;
