package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies files as Dockerfile {@code COPY} does.
 *
 * @param image where the files come from; null for the build context
 * @param source as written, wildcards included. In the context it is relative and stays inside. In an image, a
 *     relative source starts at that image's working directory.
 * @param destination with {@code in_workdir} joined in; if relative, it starts at the parent's working directory
 * @param owner from {@code chown}: {@code user} or {@code user:group}, by name or number
 * @param mode from {@code chmod}: the permission bits, at most {@code 07777}
 */
public record Copy(
        @Nullable Step image,
        String source,
        String destination,
        @Nullable String owner,
        @Nullable Integer mode,
        Caching caching)
        implements Layer {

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
        return image == null ? List.of(source) : List.of();
    }

    @Override
    public String toString() {
        String origin = image == null ? "" : (image.action() instanceof Base ? image.toString() : image.rule()) + "::";
        return origin + Text.literal("copy", List.of(source, destination));
    }
}
