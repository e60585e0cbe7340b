/** The backend that builds through BuildKit, inside Docker or standing alone. Internal. */
@NullMarked
package dev.modus.buildkit;

import org.jspecify.annotations.NullMarked;
