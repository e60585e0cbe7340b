/** Shows a build's progress and its results live on a terminal, line by line in a log, or as JSON. */
@NullMarked
package dev.modus.cli.terminal;

import org.jspecify.annotations.NullMarked;
