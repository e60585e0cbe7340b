package dev.modus.internal.step;

import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/**
 * A run or a copy of a layer.
 *
 * @param workdir the image's working directory, if the builder must make sure of it before this part
 */
public record ResolvedPart(Step step, @Nullable NewDirectory workdir) {}
