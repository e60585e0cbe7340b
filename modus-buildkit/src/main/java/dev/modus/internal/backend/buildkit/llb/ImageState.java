package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.image.config.ImageConfig;
import org.jspecify.annotations.Nullable;

/**
 * The image that a step gives.
 *
 * @param files null when it has no layer
 */
public record ImageState(@Nullable LlbOutput files, ImageConfig config) {}
