/** What a way of building must provide, and the plumbing that all of them share. Internal. */
@NullMarked
package dev.modus.backend;

import org.jspecify.annotations.NullMarked;
