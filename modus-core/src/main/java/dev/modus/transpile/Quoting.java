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
        return isPlain(text) ? shown(text) : "\"" + inQuotes(text, place) + "\"";
    }

    static String inQuotes(String text, Span place) {
        if (text.contains("\n") || text.contains("\r")) {
            throw unsupported(place, "a line break in " + Text.quote(shown(text)));
        }
        return escaped(text, "[\\\\\"$]");
    }

    /** The paths of {@code COPY} or {@code VOLUME}. Even in the JSON form, Docker expands them and removes quotes. */
    static String paths(List<String> paths) {
        return paths.stream().allMatch(Quoting::isPlain)
                ? shown(String.join(" ", paths))
                : json(paths.stream().map(path -> escaped(path, "[\\\\\"'$]")).toList());
    }

    /** A value inside a flag. Docker's versions escape these differently, so only plain text is allowed. */
    static String inFlag(String text, Span place) {
        if (!VariableMarks.write(text, same -> same, Quoting::withoutSigns).matches("[\\w@%+:./~-]+")) {
            throw unsupported(place, Text.quote(shown(text)) + " in a flag");
        }
        return shown(text);
    }

    /** The value of {@code --exclude}, in which Docker expands no variable. */
    static String pattern(String text, Span place) {
        if (!text.matches("[\\w@%+:,./~*?!^#=\\[\\]-]+")) {
            throw unsupported(place, Text.quote(shown(text)) + " in a flag");
        }
        return text;
    }

    /** A text with its variables written out, and nothing escaped. */
    static String shown(String text) {
        return VariableMarks.write(text, same -> same, same -> same);
    }

    private static String escaped(String text, String special) {
        return VariableMarks.write(text, plain -> plain.replaceAll(special, "\\\\$0"), same -> same);
    }

    private static boolean isPlain(String text) {
        return VariableMarks.write(text, same -> same, Quoting::withoutSigns).matches(PLAIN);
    }

    /** What remains of a variable is the text that might need quotes. */
    private static String withoutSigns(String variable) {
        return variable.replaceAll("[${}#?*]", "_");
    }

    /** One word for a POSIX shell, which expands its variables and nothing else. */
    static String shellWord(String text) {
        return VariableMarks.write(text, Text::shellWord, variable -> '"' + variable + '"');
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
        return unsupported(place, what, "`modus build` can build it");
    }

    static ModusException unsupported(Span place, String what, String help) {
        return new ModusException(
                Diagnostic.error(place, "a Dockerfile cannot say " + what).withHelp(help));
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}
