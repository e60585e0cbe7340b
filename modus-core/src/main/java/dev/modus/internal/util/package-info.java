/** Helpers for text, paths, graphs and streams. They know nothing of Modus. */
@NullMarked
package dev.modus.internal.util;

import org.jspecify.annotations.NullMarked;
