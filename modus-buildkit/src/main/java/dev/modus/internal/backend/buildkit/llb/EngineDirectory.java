package dev.modus.internal.backend.buildkit.llb;

import dev.modus.source.Diagnostic;

/**
 * A directory that the engine makes for root before a container starts, if the image lacks it.
 *
 * @param layer the vertex of the container
 * @param image the tree that it starts from
 * @param onlyBelowSetgid whether the owner is wrong only if the directory should have inherited a group
 * @param warning what to say if the owner is wrong
 */
public record EngineDirectory(
        LlbVertex layer, LlbOutput image, String path, boolean onlyBelowSetgid, Diagnostic warning) {}
