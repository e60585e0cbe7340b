package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs a command.
 *
 * @param words for {@link Form#SHELL} the command; for {@link Form#EXEC} the program and its arguments; for {@link
 *     Form#SCRIPT} the text and the name of its file. The run of an SBOM scanner has none, which stands for its image's
 *     entrypoint and command.
 * @param workdir from {@code in_workdir}; if relative, it starts at the image's working directory
 * @param env from {@code in_env}, on top of the image's environment
 */
public record Run(
        Form form,
        List<String> words,
        @Nullable String workdir,
        SortedMap<String, String> env,
        Sandbox sandbox,
        Caching caching)
        implements Layer {
    /** How the command is started. */
    public enum Form {
        /** By the image's shell. */
        SHELL,
        /** Directly. */
        EXEC,
        /** As a file whose first line, {@code #!...}, names its interpreter. */
        SCRIPT
    }

    public Run {
        words = List.copyOf(words);
    }

    /** The text of the command or the script. For a command with no shell, its words with spaces between them. */
    public String command() {
        return form == Form.EXEC ? String.join(" ", words) : words.get(0);
    }

    @Override
    public Kind kind() {
        return Kind.RUN;
    }

    @Override
    public List<Step> sourceImages() {
        if (sandbox.mounts().isEmpty()) {
            return List.of();
        }
        List<Step> images = new ArrayList<>(0);
        for (Mount mount : sandbox.mounts()) {
            if (mount.image() != null) {
                images.add(mount.image());
            }
        }
        return images;
    }

    @Override
    public List<String> contextSources() {
        return sandbox.mounts().stream()
                .filter(mount -> mount.kind() == Mount.Kind.BIND && mount.image() == null)
                .map(Mount::source)
                .toList();
    }

    @Override
    public String toString() {
        return switch (form) {
            case SHELL -> Text.literal("run", words);
            case EXEC -> words.isEmpty() ? "the SBOM scanner" : "run(" + Text.list(words) + ")";
            case SCRIPT -> Text.literal("script", List.of(command()));
        };
    }
}
