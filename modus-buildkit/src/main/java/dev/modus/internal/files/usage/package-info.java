/** Records what builds use in Modus's folders, so that a prune can run beside them. */
@NullMarked
package dev.modus.internal.files.usage;

import org.jspecify.annotations.NullMarked;
