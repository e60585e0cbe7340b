package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the directories of a path that are missing, with mode 755, as {@code WORKDIR} does.
 *
 * @param path with {@code in_workdir} joined in; if relative, it starts at the parent's working directory
 * @param owner from {@code chown}; null for the image's user
 */
public record Mkdir(String path, @Nullable String owner, Caching caching) implements Layer {
    @Override
    public Kind kind() {
        return Kind.MKDIR;
    }

    @Override
    public List<Step> sourceImages() {
        return List.of();
    }

    @Override
    public List<String> contextSources() {
        return List.of();
    }

    @Override
    public String toString() {
        return Text.literal("mkdir", List.of(path));
    }
}
