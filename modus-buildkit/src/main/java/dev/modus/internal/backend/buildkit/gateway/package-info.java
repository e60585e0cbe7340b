/** The calls by which a client or a frontend steers a BuildKit job. */
@NullMarked
package dev.modus.internal.backend.buildkit.gateway;

import org.jspecify.annotations.NullMarked;
