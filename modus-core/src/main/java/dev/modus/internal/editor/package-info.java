/**
 * What an editor asks about Modusfiles: diagnostics, completion, hover, navigation and renaming. It speaks of paths,
 * offsets and spans, and knows nothing of the protocol.
 */
@NullMarked
package dev.modus.internal.editor;

import org.jspecify.annotations.NullMarked;
