package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.FoundImage;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Platform;
import org.jspecify.annotations.Nullable;

/**
 * The image that an engine resolved for a {@code from}.
 *
 * @param reference the full reference, pinned to a digest unless the image is local and has none
 * @param mode the resolve mode, which the op that pulls the layers must repeat
 * @param imageId the digest of its config, if the reference has no digest
 */
public record BaseImage(
        String reference,
        String mode,
        ImageConfig config,
        @Nullable String imageId) {
    /** An image whose reference has a digest. */
    public BaseImage(String reference, String mode, ImageConfig config) {
        this(reference, mode, config, null);
    }

    /** The empty image, for a named context that stands for it. */
    public static BaseImage scratch(Platform platform) {
        return new BaseImage("", "", ImageConfig.scratch(platform));
    }

    /** Describes the image as the result of a look-up for a platform. */
    public FoundImage foundFor(Platform wanted) {
        return imageId == null
                ? new FoundImage(config, wanted, reference.substring(reference.indexOf('@') + 1), false)
                : new FoundImage(config, wanted, imageId, true);
    }

    boolean isScratch() {
        return reference.isEmpty();
    }
}
