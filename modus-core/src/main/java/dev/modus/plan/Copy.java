package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies files as Dockerfile {@code COPY} does, or extracts them as {@code ADD} does.
 *
 * @param image where the files come from; null for the build context
 * @param sources at least one, as written, wildcards included. In the context each is relative and stays inside. In an
 *     image, a relative source starts at that image's working directory.
 * @param destination with {@code in_workdir} joined in; if relative, it starts at the parent's working directory
 */
public record Copy(
        @Nullable Step image,
        List<String> sources,
        String destination,
        Access access,
        CopyOptions options,
        Caching caching)
        implements Layer {
    public Copy {
        sources = List.copyOf(sources);
    }

    /** The first of {@link #sources()}. */
    public String source() {
        return sources.get(0);
    }

    /** From {@code chown}: {@code user} or {@code user:group}, by name or number. */
    public @Nullable String owner() {
        return access.owner();
    }

    /** From {@code chmod}: the permission bits, at most {@code 07777}. It is null for a symbolic mode too. */
    public @Nullable Integer mode() {
        return access.octalMode();
    }

    @Override
    public Kind kind() {
        return Kind.COPY;
    }

    @Override
    public List<Step> sourceImages() {
        return image == null ? List.of() : List.of(image);
    }

    @Override
    public List<String> contextSources() {
        return image == null ? sources : List.of();
    }

    @Override
    public String toString() {
        String origin = image == null ? "" : (image.action() instanceof Base ? image.toString() : image.rule()) + "::";
        return origin + (options.unpack() ? "unpack(" : "copy(")
                + (sources.size() == 1 ? Text.quote(source()) : Text.list(sources)) + ", " + Text.quote(destination)
                + ")";
    }
}
