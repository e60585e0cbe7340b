package dev.modus.internal.files.tree;

import dev.modus.internal.files.tree.Glob.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** Reads {@code *}, {@code ?}, {@code [a-z]}, {@code [^a-z]}, backslash escapes and, in paths, {@code **}. */
final class GlobParser {
    private static final Position ANYTHING = new Position(c -> true, true, 0);

    private final String pattern;
    private final boolean spansDirectories;
    private final List<Position> positions = new ArrayList<>();
    private final StringBuilder prefix = new StringBuilder();
    private final StringBuilder suffix = new StringBuilder();
    private boolean pastWildcard;
    private int at;

    GlobParser(String pattern, boolean spansDirectories) {
        this.pattern = pattern;
        this.spansDirectories = spansDirectories;
    }

    Glob parse() {
        while (at < pattern.length()) {
            if (spansDirectories && take("**")) {
                directories();
            } else if (take("*")) {
                wildcard(new Position(c -> c != '/', true, 0));
            } else if (take("?")) {
                wildcard(new Position(c -> c != '/', false, 0));
            } else if (take("[")) {
                wildcard(new Position(characterClass(), false, 0));
            } else {
                literal(character());
            }
        }
        return new Glob(positions, prefix.toString(), suffix.toString());
    }

    /** Docker reads {@code **} as whole directories, except at the end and at the start of otherwise plain text. */
    private void directories() {
        boolean leading = at == 2;
        boolean slash = take("/");
        if (at == pattern.length() || (leading && !slash && restIsPlain())) {
            wildcard(ANYTHING);
        } else {
            wildcard(new Position(c -> false, true, 3));
            wildcard(ANYTHING);
            wildcard(new Position(c -> c == '/', false, 0));
        }
    }

    private boolean restIsPlain() {
        return pattern.substring(at).chars().noneMatch(c -> "*?[]\\".indexOf(c) >= 0);
    }

    private IntPredicate characterClass() {
        boolean negated = take("^");
        List<int[]> ranges = new ArrayList<>();
        do {
            if (at == pattern.length()) {
                throw new IllegalArgumentException("a `[` is not closed");
            }
            int low = character();
            int high = !pattern.startsWith("-]", at) && at + 1 < pattern.length() && take("-") ? character() : low;
            if (high < low) {
                throw new IllegalArgumentException("a range in `[...]` runs backwards");
            }
            ranges.add(new int[] {low, high});
        } while (!take("]"));
        return c -> ranges.stream().anyMatch(range -> range[0] <= c && c <= range[1]) != negated;
    }

    private int character() {
        if (take("\\") && at == pattern.length()) {
            throw new IllegalArgumentException("it ends in a backslash, which has nothing to escape");
        }
        int codePoint = pattern.codePointAt(at);
        at += Character.charCount(codePoint);
        return codePoint;
    }

    private void literal(int codePoint) {
        positions.add(new Position(c -> c == codePoint, false, 0));
        (pastWildcard ? suffix : prefix).appendCodePoint(codePoint);
    }

    private void wildcard(Position position) {
        positions.add(position);
        pastWildcard = true;
        suffix.setLength(0);
    }

    private boolean take(String text) {
        boolean found = pattern.startsWith(text, at);
        at += found ? text.length() : 0;
        return found;
    }
}
