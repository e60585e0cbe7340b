package dev.modus.internal.fingerprint;

import dev.modus.plan.Git;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;

/** Tells what the names in a plan stand for now. Several threads may ask at once. */
public interface Origins {
    /**
     * Returns a text that changes whenever the image does, which is usually its digest.
     *
     * @throws ModusException if the image cannot be looked up
     */
    String image(ImageReference name, Platform platform) throws InterruptedException;

    /**
     * Returns the commit that a ref points to.
     *
     * @throws ModusException if the repository cannot be asked
     */
    String commit(Git source) throws InterruptedException;
}
