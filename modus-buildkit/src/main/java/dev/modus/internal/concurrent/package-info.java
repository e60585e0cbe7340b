/** Runs work on several threads, and reports it as tasks. */
@NullMarked
package dev.modus.internal.concurrent;

import org.jspecify.annotations.NullMarked;
