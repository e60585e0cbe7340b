/** The Modusfile grammar: from text to a syntax tree, and back. */
@NullMarked
package dev.modus.internal.lang.syntax;

import org.jspecify.annotations.NullMarked;
