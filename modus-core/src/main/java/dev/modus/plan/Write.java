package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;

/**
 * Writes one file, and makes the directories above it as a copy does.
 *
 * @param path with {@code in_workdir} joined in; if relative, it starts at the parent's working directory
 * @param expandsText whether {@code ::expand} applies to the text as well as to the path
 */
public record Write(String path, String text, boolean expandsText, Access access, Caching caching) implements Layer {
    /** The mode of the file before any {@code chmod}. */
    public static final int DEFAULT_MODE = 0644;

    /** The name of the file if the image has a directory at the path, as with {@code COPY <<EOF}. */
    public static final String NAME_IN_DIRECTORY = "EOF";

    @Override
    public Kind kind() {
        return Kind.WRITE;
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
        return Text.literal("write", List.of(path, text));
    }
}
