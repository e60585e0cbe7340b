package dev.modus.internal.files.tree;

import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A wildcard pattern in Go's syntax, which is Docker's. The JDK's globs differ from it, and backtrack. This one tracks
 * all the places that the text so far can have reached, so its time is at most pattern length times text length.
 */
public final class Glob {
    /**
     * One position of a pattern.
     *
     * @param accepts the code points that it takes
     * @param repeats whether it takes any number of them, or exactly one
     * @param skip if not 0, that many positions may be left out here, all together, taking nothing
     */
    record Position(IntPredicate accepts, boolean repeats, int skip) {}

    private final Position[] positions;
    private final String prefix;
    private final String suffix;

    /** Every match starts with {@code prefix} and ends with {@code suffix}, which rules out most texts at once. */
    Glob(List<Position> positions, String prefix, String suffix) {
        this.positions = positions.toArray(new Position[0]);
        this.prefix = prefix;
        this.suffix = suffix;
    }

    /**
     * A {@code .dockerignore} pattern, in which {@code **} spans directories.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Glob ofPath(String pattern) {
        return new GlobParser(pattern, true).parse();
    }

    /** One name in the source of a copy. */
    static Glob ofName(String pattern) {
        try {
            return new GlobParser(pattern, false).parse();
        } catch (IllegalArgumentException e) {
            throw new ModusException(
                    Diagnostic.error(null, Text.quote(pattern) + " is not a valid wildcard: " + e.getMessage())
                            .withHelp("write `[[]` for a plain `[`"),
                    e);
        }
    }

    /** The directory above the first name of an absolute path that has a wildcard; the path itself if none has. */
    public static String fixedPart(String path) {
        int i = 0;
        while (i < path.length()) {
            char c = path.charAt(i);
            if (c == '*' || c == '?' || c == '[') {
                return FileEntry.parentOf(path.substring(0, i));
            }
            i += c == '\\' ? 2 : 1;
        }
        return path;
    }

    public boolean matches(String text) {
        return text.endsWith(suffix) && text.startsWith(prefix) && reached(text)[positions.length];
    }

    /** Whether some text that starts so can match. */
    public boolean canContinue(String start) {
        boolean[] reached = reached(start);
        for (int i = 0; i < positions.length; i++) {
            if (reached[i]) {
                return true;
            }
        }
        return false;
    }

    private boolean[] reached(String text) {
        boolean[] current = new boolean[positions.length + 1];
        boolean[] next = new boolean[positions.length + 1];
        current[0] = true;
        passOptional(current);
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            int codePoint = text.codePointAt(at);
            Arrays.fill(next, false);
            for (int i = 0; i < positions.length; i++) {
                if (current[i] && positions[i].accepts.test(codePoint)) {
                    next[positions[i].repeats ? i : i + 1] = true;
                }
            }
            passOptional(next);
            boolean[] spare = current;
            current = next;
            next = spare;
        }
        return current;
    }

    private void passOptional(boolean[] reached) {
        for (int i = 0; i < positions.length; i++) {
            if (reached[i]) {
                reached[i + 1] |= positions[i].repeats;
                reached[i + positions[i].skip] = true;
            }
        }
    }
}
