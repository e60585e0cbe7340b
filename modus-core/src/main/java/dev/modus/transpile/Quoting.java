package dev.modus.transpile;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.List;
import java.util.stream.Collectors;

/** Writes text so that a Dockerfile's parser gives it back unchanged. */
final class Quoting {
    // The parser refuses a line of more than 65,535 bytes.
    private static final int LONGEST_LINE = 8000;
    private static final String PLAIN = "[\\w@%+:,./][\\w@%+:,./=*?-]*";

    private Quoting() {}

    /** An argument in which Docker would otherwise expand variables and remove quotes. */
    static String word(String text, Span place) {
        return text.matches(PLAIN) ? text : "\"" + inQuotes(text, place) + "\"";
    }

    static String inQuotes(String text, Span place) {
        if (text.contains("\n") || text.contains("\r")) {
            throw unsupported(place, "a line break in " + Text.quote(text));
        }
        return text.replaceAll("[\\\\\"$]", "\\\\$0");
    }

    /** The paths of {@code COPY} or {@code VOLUME}. Even in the JSON form, Docker expands them and removes quotes. */
    static String paths(List<String> paths) {
        return paths.stream().allMatch(path -> path.matches(PLAIN))
                ? String.join(" ", paths)
                : json(paths.stream()
                        .map(path -> path.replaceAll("[\\\\\"'$]", "\\\\$0"))
                        .toList());
    }

    /** A value inside a flag. Docker's versions escape these differently, so only plain text is allowed. */
    static String inFlag(String text, Span place) {
        if (!text.matches("[\\w@%+:./~-]+")) {
            throw unsupported(place, Text.quote(text) + " in a flag");
        }
        return text;
    }

    static String json(List<String> words) {
        return words.stream().map(word -> "\"" + inJson(word) + "\"").collect(Collectors.joining(", ", "[", "]"));
    }

    static String inJson(String text) {
        return new String(JsonStringEncoder.getInstance().quoteAsString(text));
    }

    /** Whether a script reaches the shell unchanged when it is simply written after the keyword. */
    static boolean fitsShellForm(String script) {
        return !script.isEmpty()
                && !isSpace(script.charAt(0))
                && !isSpace(script.charAt(script.length() - 1))
                && !script.startsWith("[")
                && !script.startsWith("--")
                && !script.endsWith("\\")
                && !script.contains("<<")
                && script.chars().noneMatch(Character::isISOControl);
    }

    /** Continues overlong lines, at places where the parser takes nothing for a comment or an escape. */
    static String wrapped(String instruction) {
        StringBuilder out = new StringBuilder();
        int column = 0;
        for (int i = 0; i < instruction.length(); i++) {
            char c = instruction.charAt(i);
            if (column > LONGEST_LINE
                    && !isSpace(c)
                    && c != '#'
                    && c != '\\'
                    && !Character.isLowSurrogate(c)
                    && instruction.charAt(i - 1) != '\\') {
                out.append("\\\n");
                column = 0;
            }
            out.append(c);
            column = c == '\n' ? 0 : column + 1;
        }
        return out.toString();
    }

    static ModusException unsupported(Span place, String what) {
        return new ModusException(
                Diagnostic.error(place, "a Dockerfile cannot say " + what).withHelp("`modus build` can build it"));
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}
