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
 */
public record BuiltImage(
        Image image,
        String digest,
        List<Platform> platforms,
        @Nullable String pushedDigest) {
    public BuiltImage {
        platforms = List.copyOf(platforms);
    }
}
