package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Platform;

/**
 * The image that an engine resolved for a {@code from}.
 *
 * @param reference the full reference, pinned to a digest unless the image is local and has none
 * @param mode the resolve mode, which the op that pulls the layers must repeat
 */
public record BaseImage(String reference, String mode, ImageConfig config) {
    /** The empty image, for a named context that stands for it. */
    public static BaseImage scratch(Platform platform) {
        return new BaseImage("", "", ImageConfig.scratch(platform));
    }

    boolean isScratch() {
        return reference.isEmpty();
    }
}
