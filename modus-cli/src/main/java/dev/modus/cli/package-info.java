/** The commands. They read options, call the libraries, print, and choose the exit code. */
@NullMarked
package dev.modus.cli;

import org.jspecify.annotations.NullMarked;
