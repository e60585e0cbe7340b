/** Reads a Modusfile together with the files that it includes and takes facts from. */
@NullMarked
package dev.modus.load;

import org.jspecify.annotations.NullMarked;
