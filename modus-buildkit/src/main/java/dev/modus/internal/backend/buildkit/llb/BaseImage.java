package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Platform;
import java.util.Optional;

/**
 * What an engine found for a {@code from}.
 *
 * @param reference complete, and pinned to a digest unless the image is a local one that has none
 * @param mode how the engine was told to look, which it must be told again when it fetches the layers
 */
public record BaseImage(String reference, String mode, ImageConfig config) {
    /** Says so if it is for another processor. An image with no index is served whatever was asked for. */
    public Optional<String> mismatch(Platform wanted) {
        Platform found = config.platform();
        return found.architecture().isEmpty() || found.architecture().equals(wanted.architecture())
                ? Optional.empty()
                : Optional.of("the image is for " + found + ", not for " + wanted);
    }
}
