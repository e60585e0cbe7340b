/** Shows a build's progress and its results to a person: live on a terminal, line by line elsewhere. */
@NullMarked
package dev.modus.cli.terminal;

import org.jspecify.annotations.NullMarked;
