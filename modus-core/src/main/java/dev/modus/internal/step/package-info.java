/** What a step means. Each meaning is worked out here once, for every builder and the transpiler. */
@NullMarked
package dev.modus.internal.step;

import org.jspecify.annotations.NullMarked;
