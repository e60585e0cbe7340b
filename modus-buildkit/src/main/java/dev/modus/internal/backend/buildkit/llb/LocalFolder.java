package dev.modus.internal.backend.buildkit.llb;

import dev.modus.plan.Base;
import org.jspecify.annotations.Nullable;

/**
 * A directory that the client serves.
 *
 * @param base the {@link Folder} or the {@link NamedContext} that stands for it; null for the build context
 */
public record LocalFolder(@Nullable Base base) {
    public static final LocalFolder CONTEXT = new LocalFolder(null);
}
