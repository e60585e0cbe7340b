/** Layers: tar archives read and written, their compression, and the file system that a stack of them makes. */
@NullMarked
package dev.modus.internal.files.layer;

import org.jspecify.annotations.NullMarked;
