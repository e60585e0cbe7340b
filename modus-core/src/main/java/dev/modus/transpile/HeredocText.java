package dev.modus.transpile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.source.Span;
import java.util.List;

/**
 * A text as a here-document.
 *
 * @param opening such as {@code <<'EOF'}, for the instruction's line
 * @param rest the lines that follow, with the closing one
 */
record HeredocText(String opening, String rest) {
    private static final int LONGEST_LINE = 65_000;

    /** A script with an end to its last line, which changes nothing for its interpreter. */
    static String ended(String script) {
        return script.endsWith("\n") ? script : script + "\n";
    }

    /** It has the wanted name, unless that is unfit or a line of the text would close it too early. */
    static HeredocText of(String text, String wanted, Span place) {
        if (!text.isEmpty() && !text.endsWith("\n")) {
            throw Quoting.unsupported(place, "a text whose last line has no end", "end the text with \\n");
        }
        boolean expands = VariableMarks.isIn(text);
        String body = expands
                ? VariableMarks.write(text, plain -> plain.replaceAll("[\\\\$]", "\\\\$0"), same -> same)
                : text;
        List<String> lines = body.lines().toList();
        if (lines.stream().anyMatch(line -> line.getBytes(UTF_8).length > LONGEST_LINE)) {
            throw Quoting.unsupported(place, "a line of more than " + LONGEST_LINE + " bytes");
        }
        String name = wanted.matches("\\w+") ? wanted : "EOF";
        while (lines.contains(name)) {
            name += "_";
        }
        return new HeredocText(expands ? "<<" + name : "<<'" + name + "'", body + name);
    }
}
