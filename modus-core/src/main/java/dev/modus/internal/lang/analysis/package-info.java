/** What can be known from the syntax alone: names, users' operators, kinds, and likely mistakes. */
@NullMarked
package dev.modus.internal.lang.analysis;

import org.jspecify.annotations.NullMarked;
