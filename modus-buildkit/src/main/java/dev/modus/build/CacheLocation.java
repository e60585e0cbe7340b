package dev.modus.build;

/**
 * Where a build cache is kept outside the engine.
 *
 * @param target an image reference for {@code REGISTRY}, a directory for {@code LOCAL}, empty for {@code INLINE}
 * @param allSteps when exporting, include the steps whose layers are in no final image ({@code mode=max})
 */
public record CacheLocation(Type type, String target, boolean allSteps) {
    /** How the cache is kept. */
    public enum Type {
        INLINE,
        REGISTRY,
        LOCAL
    }
}
