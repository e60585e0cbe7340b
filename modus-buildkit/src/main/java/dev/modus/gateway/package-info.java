/** The calls by which a client or a frontend steers a BuildKit job. Internal. */
@NullMarked
package dev.modus.gateway;

import org.jspecify.annotations.NullMarked;
