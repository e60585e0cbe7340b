package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Starts from an existing image.
 *
 * @param reference as written: {@code scratch}, or text that {@link ImageReference#parse} accepts
 * @param platform the platform of this image and of the steps on it; null for the plan's
 * @param onBuildPlatform whether that platform was written as {@code "build"}
 * @param inDockerfile whether it is a Dockerfile's {@code FROM}, after which Docker would run the image's {@code ONBUILD}
 *     triggers
 */
public record From(String reference, @Nullable Platform platform, boolean onBuildPlatform, boolean inDockerfile)
        implements Base {
    /** An image for the plan's platform. */
    public From(String reference) {
        this(reference, null, false, false);
    }

    /** Whether this is the empty image. */
    public boolean isScratch() {
        return reference.equals("scratch");
    }

    @Override
    public Kind kind() {
        return Kind.FROM;
    }

    /** The arguments as a Modusfile writes them. */
    public List<String> args() {
        return platform == null
                ? List.of(reference)
                : List.of(reference, onBuildPlatform ? "build" : platform.toString());
    }

    @Override
    public String toString() {
        return Text.literal("from", args());
    }
}
