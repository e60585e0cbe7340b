package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;

/**
 * Starts from an existing image.
 *
 * @param reference as written: {@code scratch}, or text that {@link ImageReference#parse} accepts
 */
public record From(String reference) implements Base {
    /** Whether this is the empty image. */
    public boolean isScratch() {
        return reference.equals("scratch");
    }

    @Override
    public Kind kind() {
        return Kind.FROM;
    }

    @Override
    public String toString() {
        return "from(" + Text.quote(reference) + ")";
    }
}
