package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs a command with the image's shell.
 *
 * @param workdir from {@code in_workdir}; if relative, it starts at the image's working directory
 * @param env from {@code in_env}, on top of the image's environment; the values are plain text
 */
public record Run(
        String command, @Nullable String workdir, SortedMap<String, String> env, Sandbox sandbox, Caching caching)
        implements Layer {

    @Override
    public Kind kind() {
        return Kind.RUN;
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
        return "run(" + Text.quote(command) + ")";
    }
}
