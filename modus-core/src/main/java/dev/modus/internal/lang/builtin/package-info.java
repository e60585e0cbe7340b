/** What the language provides: each built-in predicate and operator, declared once. */
@NullMarked
package dev.modus.internal.lang.builtin;

import org.jspecify.annotations.NullMarked;
