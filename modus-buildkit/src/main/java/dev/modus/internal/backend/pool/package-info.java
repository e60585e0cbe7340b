/** Several BuildKit daemons that act as one backend. */
@NullMarked
package dev.modus.internal.backend.pool;

import org.jspecify.annotations.NullMarked;
