package dev.modus.build;

import dev.modus.internal.step.CacheAttributes;
import dev.modus.internal.util.Text;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where a build cache is kept outside the engine.
 *
 * @param target an image reference for {@code REGISTRY}, a directory for {@code LOCAL}, and otherwise empty
 * @param allSteps when exporting, include the steps whose layers are in no final image ({@code mode=max})
 * @param attributes the other fields of {@code --cache-to}, such as {@code scope} or {@code bucket}. Credentials that they
 *     lack are taken from the builder's environment.
 */
public record CacheLocation(Type type, String target, boolean allSteps, Map<String, String> attributes) {
    /** How the cache is kept. */
    public enum Type {
        INLINE,
        REGISTRY,
        LOCAL,
        /** The cache service of GitHub Actions. */
        GHA,
        /** A bucket of Amazon S3, or of a service that speaks its API. */
        S3,
        /** A container of Azure Blob Storage. */
        AZBLOB
    }

    /**
     * Checks the attributes.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public CacheLocation {
        attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
        String name = type.name().toLowerCase(Locale.ROOT);
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            if (!CacheAttributes.of(name, true).contains(attribute.getKey())) {
                throw new IllegalArgumentException(
                        "a cache of type " + name + " has no attribute " + Text.quote(attribute.getKey()));
            }
            CacheAttributes.check(attribute.getKey(), attribute.getValue());
        }
        if (!target.isEmpty() && !CacheAttributes.of(name, false).isEmpty()) {
            throw new IllegalArgumentException(
                    "a cache of type " + name + " has no target; its attributes say where it is");
        }
    }

    /** A cache with no attributes. */
    public CacheLocation(Type type, String target, boolean allSteps) {
        this(type, target, allSteps, Map.of());
    }

    /** Names the attributes without their values, since some are credentials. */
    @Override
    public String toString() {
        return "CacheLocation[type=" + type + ", target=" + target + ", allSteps=" + allSteps
                + (attributes.isEmpty() ? "" : ", attributes=" + attributes.keySet()) + "]";
    }
}
