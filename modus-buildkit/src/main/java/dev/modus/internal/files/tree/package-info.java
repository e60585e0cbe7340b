/** Files as builders see them, wherever they are kept: entries, links and wildcards. */
@NullMarked
package dev.modus.internal.files.tree;

import org.jspecify.annotations.NullMarked;
