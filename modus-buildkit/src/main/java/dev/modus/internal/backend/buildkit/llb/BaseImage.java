package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Platform;
import java.util.Optional;

/**
 * The image that an engine resolved for a {@code from}.
 *
 * @param reference the full reference, pinned to a digest unless the image is local and has none
 * @param mode the resolve mode, which the op that pulls the layers must repeat
 */
public record BaseImage(String reference, String mode, ImageConfig config) {
    /**
     * A message if the image is for another architecture. A registry serves an image that has no index whatever
     * platform was asked for.
     */
    public Optional<String> mismatch(Platform wanted) {
        Platform found = config.platform();
        return found.architecture().isEmpty() || found.architecture().equals(wanted.architecture())
                ? Optional.empty()
                : Optional.of("the image is for " + found + ", not for " + wanted);
    }
}
