/** What can be known from the syntax alone: names, users' operators, kinds, and likely mistakes. */
@NullMarked
package dev.modus.analysis;

import org.jspecify.annotations.NullMarked;
