package dev.modus.internal.backend;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Platform;
import org.jspecify.annotations.Nullable;

/**
 * The image that a builder found for a {@code from} or a named context.
 *
 * @param wanted the platform that it was looked up for, which may not be the config's
 * @param digest as in {@link Material}. It may be null unless the request asks for provenance.
 * @param imageId as in {@link Material}
 */
public record FoundImage(
        ImageConfig config, Platform wanted, @Nullable String digest, boolean imageId) {}
