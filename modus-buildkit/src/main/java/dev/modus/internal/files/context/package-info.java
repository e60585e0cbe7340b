/** The build context: the files on this machine that {@code copy} may read. */
@NullMarked
package dev.modus.internal.files.context;

import org.jspecify.annotations.NullMarked;
