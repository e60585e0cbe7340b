/** Tells, without building, which answers differ from their images or from a git commit, and why. */
@NullMarked
package dev.modus.internal.status;

import org.jspecify.annotations.NullMarked;
