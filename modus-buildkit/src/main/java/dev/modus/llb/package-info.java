/** Compiles a plan to LLB, BuildKit's build graph. It talks to no engine. Internal. */
@NullMarked
package dev.modus.llb;

import org.jspecify.annotations.NullMarked;
