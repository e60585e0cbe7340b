/** What the language provides: each built-in predicate and operator, declared once. */
@NullMarked
package dev.modus.builtin;

import org.jspecify.annotations.NullMarked;
