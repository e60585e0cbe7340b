package dev.modus.internal.dockerfile.translate;

import dev.modus.plan.ImageReference;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What {@code --build-context} puts in place of the stages and images that a Dockerfile names. */
public record NamedSources(Map<String, String> sources) {
    public static final NamedSources NONE = new NamedSources(Map.of());
    public static final String IMAGE = "docker-image://";

    public NamedSources {
        Map<String, String> normal = new TreeMap<>();
        sources.forEach((name, source) -> normal.put(normalized(name), source));
        sources = normal;
    }

    /** The name to read in place of this one; null if it stands for itself. */
    @Nullable
    String replacing(@Nullable String name) {
        String source = name == null || sources.isEmpty() ? null : sources.get(normalized(name));
        return source != null && source.startsWith(IMAGE) ? source.substring(IMAGE.length()) : source;
    }

    /** As in Docker, {@code alpine} and {@code docker.io/library/alpine:latest} are one name. */
    private static String normalized(String name) {
        try {
            return ImageReference.parse(name).toString().replaceFirst(":latest$", "");
        } catch (IllegalArgumentException e) {
            return name;
        }
    }
}
