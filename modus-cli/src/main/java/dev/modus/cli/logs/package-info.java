/** Keeps the whole output of each failed step in a file. */
@NullMarked
package dev.modus.cli.logs;

import org.jspecify.annotations.NullMarked;
