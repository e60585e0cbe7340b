package dev.modus.internal.changed;

import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import java.util.Optional;

/** A builder's own store. Besides being a destination, it holds the bases that a build prefers to a registry's. */
public interface ImageStore extends Destination {
    /**
     * A base that the store has.
     *
     * @param digest the one that it has in its registry, if that is known, and otherwise its id
     */
    record LocalBase(String digest, Use use) {}

    /** When a build uses a local base. */
    enum Use {
        /** It is for the wanted platform, so the registry is not asked. */
        ALWAYS,
        /** The builder chooses between it and the registry's. */
        MAYBE,
        /** It is for another platform, and serves only if the registry has no such image. */
        LAST_RESORT
    }

    Optional<LocalBase> base(ImageReference name, Platform platform);

    /** Takes a tag away. */
    void untag(String tag);
}
