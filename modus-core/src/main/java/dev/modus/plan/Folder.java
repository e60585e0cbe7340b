package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;

/**
 * A folder of the build context as an image, which is what the copies of a Dockerfile in that folder read. The context's
 * own {@code .dockerignore} does not apply to it.
 *
 * @param path clean, and relative to the context
 * @param ignoreFile the file whose patterns hide parts of the folder, relative to the context. It need not exist.
 */
public record Folder(String path, String ignoreFile) implements Base {
    @Override
    public Kind kind() {
        return Kind.FOLDER;
    }

    @Override
    public String toString() {
        return Text.literal("folder", List.of(path, ignoreFile));
    }
}
