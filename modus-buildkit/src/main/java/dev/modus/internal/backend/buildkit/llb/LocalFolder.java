package dev.modus.internal.backend.buildkit.llb;

import dev.modus.plan.Base;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A directory that the client serves.
 *
 * @param base the {@link Folder} or the {@link NamedContext} that stands for it; null for the build context
 */
public record LocalFolder(@Nullable Base base) {
    public static final LocalFolder CONTEXT = new LocalFolder(null);

    // These two are written out because every build calls them, and the generated ones are slow to link.

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LocalFolder that && Objects.equals(base, that.base);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(base);
    }
}
