package dev.modus.internal.backend.buildkit.llb;

import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/**
 * A copy whose owner is given by name. The engine silently uses root for a name that it cannot find, so we check the
 * name ourselves.
 *
 * @param layer the vertex that does the copy
 * @param accounts the tree whose {@code /etc/passwd} and {@code /etc/group} should hold the names
 */
public record NamedOwner(
        LlbVertex layer, Step copy, String owner, @Nullable LlbOutput accounts) {}
