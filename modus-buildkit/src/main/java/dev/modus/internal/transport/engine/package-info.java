/** Finds and reaches engines, and moves images in and out of a Docker engine. */
@NullMarked
package dev.modus.internal.transport.engine;

import org.jspecify.annotations.NullMarked;
