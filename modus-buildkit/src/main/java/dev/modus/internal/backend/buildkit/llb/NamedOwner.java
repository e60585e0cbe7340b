package dev.modus.internal.backend.buildkit.llb;

import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/**
 * A copy whose owner the engine looks up by name. It takes a name that it does not find for root, without a word, so the
 * name has to be checked.
 *
 * @param layer the vertex that does the copy
 * @param accounts the tree whose {@code /etc/passwd} and {@code /etc/group} should hold the names
 */
public record NamedOwner(
        Vertex layer, Step copy, String owner, @Nullable LlbOutput accounts) {}
