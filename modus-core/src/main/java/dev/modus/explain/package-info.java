/** Says why something has no answer. */
@NullMarked
package dev.modus.explain;

import org.jspecify.annotations.NullMarked;
