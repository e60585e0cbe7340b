/** The build plan: an immutable graph of steps, and all that builders and the transpiler see of a Modusfile. */
@NullMarked
package dev.modus.plan;

import org.jspecify.annotations.NullMarked;
