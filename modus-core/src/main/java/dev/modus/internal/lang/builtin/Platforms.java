package dev.modus.internal.lang.builtin;

import dev.modus.plan.Platform;

/**
 * The platforms of one query.
 *
 * @param target what the images are for
 * @param build what the machine that builds them runs natively
 */
public record Platforms(Platform target, Platform build) {}
