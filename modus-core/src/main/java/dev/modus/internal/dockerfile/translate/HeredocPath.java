package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Write;
import org.jspecify.annotations.Nullable;

/** Finds the file that a {@code COPY} of a here-document writes. In a directory, the file has the here-document's name. */
final class HeredocPath {
    private HeredocPath() {}

    /** The file's path; null if that depends on whether the image has a directory at the destination, as at {@code /tmp}. */
    static @Nullable Word of(String name, Word destination, StageVariables variables) {
        String end = variables.inlined(destination).end();
        if (!end.isEmpty() && ImagePaths.namesDirectory(end)) {
            return destination.plus(end.endsWith("/") ? "" : "/").plus(name);
        }
        String last = end.substring(end.lastIndexOf('/') + 1);
        // In a directory, `write` gives the file one name of its own accord.
        return last.equals(name) || (!last.isEmpty() && name.equals(Write.NAME_IN_DIRECTORY)) ? destination : null;
    }
}
