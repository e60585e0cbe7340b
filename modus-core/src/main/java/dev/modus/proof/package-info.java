/** How an answer was found: its proof, and the events of the search. */
@NullMarked
package dev.modus.proof;

import org.jspecify.annotations.NullMarked;
