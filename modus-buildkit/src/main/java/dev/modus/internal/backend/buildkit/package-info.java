/** The backend that builds through BuildKit, inside Docker or standing alone. */
@NullMarked
package dev.modus.internal.backend.buildkit;

import org.jspecify.annotations.NullMarked;
