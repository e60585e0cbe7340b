/** Reads a Modusfile together with the files that it includes and takes facts from. */
@NullMarked
package dev.modus.internal.lang.load;

import org.jspecify.annotations.NullMarked;
