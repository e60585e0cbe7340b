/** Says in words how an answer's steps differ from those of an earlier build, and so why a step missed the cache. */
@NullMarked
package dev.modus.internal.reasons;

import org.jspecify.annotations.NullMarked;
