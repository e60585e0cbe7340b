package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.util.ImagePaths;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the file that a {@code COPY} of a here-document writes. In a directory, the file has the here-document's name. */
final class HeredocPath {
    private static final Pattern MARKER = Pattern.compile("[A-Z0-9_]+");

    /** A name such as {@code app.conf}, but not {@code conf.d}, {@code .ssh} or {@code python3.12}. */
    private static final Pattern HAS_EXTENSION = Pattern.compile(".+\\.[a-z]{2,}");

    private HeredocPath() {}

    /** The file's path; null if that depends on whether the image has a directory at the destination, as at {@code /tmp}. */
    static @Nullable Word of(String name, Word destination, StageVariables variables) {
        String end = variables.inlined(destination).end();
        if (!end.isEmpty() && ImagePaths.resolveDestination("/x", end).endsWith("/")) {
            return destination.plus(end.endsWith("/") ? "" : "/").plus(name);
        }
        String last = end.substring(end.lastIndexOf('/') + 1);
        return last.equals(name)
                        || (isMarker(name) && HAS_EXTENSION.matcher(last).matches())
                ? destination
                : null;
    }

    /** Whether a name only marks the end of the text, as {@code EOF} does, and is not meant for a file. */
    static boolean isMarker(String name) {
        return MARKER.matcher(name).matches();
    }
}
