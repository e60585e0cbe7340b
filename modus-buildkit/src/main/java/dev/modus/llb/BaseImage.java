package dev.modus.llb;

import dev.modus.image.ImageConfig;

/**
 * What an engine found for a {@code from}.
 *
 * @param reference complete, and pinned to a digest unless the image is a local one that has none
 * @param mode how the engine was told to look, which it must be told again when it fetches the layers
 */
public record BaseImage(String reference, String mode, ImageConfig config) {}
