package dev.modus.internal.lang.builtin;

import dev.modus.plan.Platform;

/**
 * The platforms of one query.
 *
 * @param target what the images are for
 * @param build what the machine that builds them runs natively
 */
public record Platforms(Platform target, Platform build) {
    /** This machine as both, for checks that have no query to name a platform. */
    public static Platforms host() {
        return new Platforms(Platform.host(), Platform.host());
    }
}
