package dev.modus.llb;

import dev.modus.image.ImageConfig;
import org.jspecify.annotations.Nullable;

/**
 * The image that a step gives.
 *
 * @param files null when it has no layer
 */
public record ImageState(@Nullable Tree files, ImageConfig config) {}
