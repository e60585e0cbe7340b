/** Says why something has no answer. */
@NullMarked
package dev.modus.internal.solve.explain;

import org.jspecify.annotations.NullMarked;
