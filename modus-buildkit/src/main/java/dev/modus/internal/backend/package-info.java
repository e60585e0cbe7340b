/** What a way of building must provide, and the plumbing that all of them share. */
@NullMarked
package dev.modus.internal.backend;

import org.jspecify.annotations.NullMarked;
