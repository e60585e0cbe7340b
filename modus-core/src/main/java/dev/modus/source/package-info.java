/** Source text, places in it, and the diagnostics that point there. */
@NullMarked
package dev.modus.source;

import org.jspecify.annotations.NullMarked;
