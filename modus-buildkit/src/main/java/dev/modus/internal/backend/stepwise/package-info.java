/** Building a plan one step at a time, for the builders that have no BuildKit to do that for them. */
@NullMarked
package dev.modus.internal.backend.stepwise;

import org.jspecify.annotations.NullMarked;
