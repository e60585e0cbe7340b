/** The options of the commands that build, and what their values mean. A bad value is a usage error. */
@NullMarked
package dev.modus.cli.flags;

import org.jspecify.annotations.NullMarked;
