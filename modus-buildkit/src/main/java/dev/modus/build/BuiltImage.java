package dev.modus.build;

import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An answer's image, or its index when it was built for several platforms.
 *
 * @param digest its id in the builder's store; on a Docker engine, {@code docker run} takes it
 * @param pushedDigest the digest of its manifest or index in the registry, if it was pushed
 * @param built false if {@link BuildOptions#changed} skipped it
 * @param fingerprint null unless the request or a tag needed it
 */
public record BuiltImage(
        Image image,
        String digest,
        List<Platform> platforms,
        @Nullable String pushedDigest,
        boolean built,
        @Nullable String fingerprint) {
    /** An image that was built, with no fingerprint. */
    public BuiltImage(Image image, String digest, List<Platform> platforms, @Nullable String pushedDigest) {
        this(image, digest, platforms, pushedDigest, true, null);
    }

    public BuiltImage {
        platforms = List.copyOf(platforms);
    }
}
