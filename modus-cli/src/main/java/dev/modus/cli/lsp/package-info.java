/** Carries the Language Server Protocol to and from {@link dev.modus.internal.editor}. Only this package uses LSP4J. */
@NullMarked
package dev.modus.cli.lsp;

import org.jspecify.annotations.NullMarked;
