/** Finds and reaches engines, and moves images in and out of a Docker engine. Internal. */
@NullMarked
package dev.modus.engine;

import org.jspecify.annotations.NullMarked;
