/** Graph algorithms that use no Java stack, since rules and proofs can be many thousands deep. */
@NullMarked
package dev.modus.graph;

import org.jspecify.annotations.NullMarked;
