/** Compiles a plan to LLB, BuildKit's build graph. It talks to no engine. */
@NullMarked
package dev.modus.internal.backend.buildkit.llb;

import org.jspecify.annotations.NullMarked;
