package dev.modus.internal.backend.buildkit.llb;

import dev.modus.plan.Step;

/**
 * A copy from an image that a merge's script does with {@code cp}, which may drop extended attributes.
 *
 * @param layer the vertex that runs the script
 * @param staged the files that it copies
 * @param image the tree whose {@code cp} it uses
 * @param chowned whether the script runs {@code chown} on the files, which drops their capabilities
 */
public record MergedCopy(LlbVertex layer, Step copy, LlbOutput staged, LlbOutput image, boolean chowned) {}
