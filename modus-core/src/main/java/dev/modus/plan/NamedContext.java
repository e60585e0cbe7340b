package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;

/** The folder or the image that the build request gives under a name, as {@code --build-context} does. */
public record NamedContext(String name) implements Base {
    @Override
    public Kind kind() {
        return Kind.NAMED_CONTEXT;
    }

    @Override
    public String toString() {
        return Text.literal("context", List.of(name));
    }
}
