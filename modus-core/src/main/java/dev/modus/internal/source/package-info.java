/** Decodes source files and collects the diagnostics about them. */
@NullMarked
package dev.modus.internal.source;

import org.jspecify.annotations.NullMarked;
