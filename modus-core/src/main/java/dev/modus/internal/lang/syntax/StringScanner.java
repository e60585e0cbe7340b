package dev.modus.internal.lang.syntax;

import dev.modus.source.Diagnostic;
import dev.modus.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads one string, f-string or text block. */
final class StringScanner {
    static final String BLOCK_QUOTES = "\"\"\"";

    private final Source source;
    private final String text;
    private final int start;
    private final boolean formatted;
    private final Consumer<Diagnostic> errors;

    private final List<String> pieces = new ArrayList<>();
    private final List<Term.Variable> variables = new ArrayList<>();
    private final StringBuilder piece = new StringBuilder();
    private int position;

    StringScanner(Source source, int start, boolean formatted, Consumer<Diagnostic> errors) {
        this.source = source;
        this.text = source.text();
        this.start = start;
        this.formatted = formatted;
        this.errors = errors;
        this.position = start + (formatted ? 2 : 1);
    }

    /** The offset after what has been read. */
    int position() {
        return position;
    }

    /** The term, or null when the string never closes. */
    @Nullable
    Term scan() {
        if (text.startsWith(BLOCK_QUOTES, position - 1)) {
            return block();
        }
        while (position < text.length()) {
            char c = text.charAt(position++);
            if (c == '"' && endsAnotherString()) {
                break;
            } else if (c == '"') {
                return endsTooEarly() ? null : finish();
            } else if (c == '\\' && position < text.length()) {
                escape();
            } else if (!(c == '$' && formatted && variable(text.length()))) {
                piece.append(c);
            }
        }
        errors.accept(Diagnostic.error(source.span(start, start + 1), "this string is not closed where it should be")
                .withHelp("end it with `\"`, and write a quote inside a string as `\\\"`"));
        return null;
    }

    private @Nullable Term block() {
        int opened = position + 2;
        int close = text.indexOf(BLOCK_QUOTES, opened);
        int lineEnd = text.indexOf('\n', opened);
        // In `echo "hi""""`, the first of the four quotes belongs to the text.
        while (close >= 0 && text.startsWith(BLOCK_QUOTES, close + 1)) {
            close++;
        }
        boolean startsOnNextLine =
                lineEnd >= 0 && text.substring(opened, lineEnd).isBlank();
        if (!startsOnNextLine || close < 0) {
            errors.accept(Diagnostic.error(
                            source.span(start, opened),
                            startsOnNextLine
                                    ? "this text block is never closed"
                                    : "a text block starts on the line after its `\"\"\"`")
                    .withHelp("write `\"\"\"`, a line end, the text, and `\"\"\"` again"));
            position = close >= 0 ? close + BLOCK_QUOTES.length() : startsOnNextLine ? text.length() : opened;
            return null;
        }
        List<String> lines = List.of(text.substring(lineEnd + 1, close).split("\n", -1));
        int indent = commonIndent(lines);
        int lineStart = lineEnd + 1;
        for (String line : lines) {
            blockLine(lineStart + indent, lineStart + line.stripTrailing().length());
            lineStart += line.length() + 1;
            piece.append(lineStart <= close ? "\n" : "");
        }
        position = close + BLOCK_QUOTES.length();
        return finish();
    }

    /** As in Java, a blank line counts only if it is the last, which holds the closing quotes. */
    static int commonIndent(List<String> lines) {
        int indent = Integer.MAX_VALUE;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (!line.isBlank() || i == lines.size() - 1) {
                indent = Math.min(indent, line.length() - line.stripLeading().length());
            }
        }
        return indent;
    }

    private void blockLine(int from, int to) {
        position = from;
        while (position < to) {
            char c = text.charAt(position++);
            if (formatted && c == '\\' && text.startsWith("${", position)) {
                piece.append(text.charAt(position++));
            } else if (!(c == '$' && formatted && variable(to))) {
                piece.append(c);
            }
        }
    }

    /**
     * Detects a missing closing quote. If a string spans lines and text follows right after its last quote, that quote
     * was meant to open the next string.
     */
    private boolean endsAnotherString() {
        boolean textFollows = position < text.length()
                && (Character.isLetterOrDigit(text.charAt(position)) || "/$-".indexOf(text.charAt(position)) >= 0);
        if (!textFollows || text.lastIndexOf('\n', position) < start) {
            return false;
        }
        position = text.indexOf('\n', start);
        return true;
    }

    /** Reports a quote that was meant as text, as in {@code "echo "hi""}, and skips to the line's last quote. */
    private boolean endsTooEarly() {
        int next = position;
        while (next < text.length() && text.charAt(next) == ' ') {
            next++;
        }
        if (next == text.length()
                || (",)];=!#:\n\t.".indexOf(text.charAt(next)) >= 0 && !text.startsWith("./", next))
                || text.startsWith("->", next)) {
            return false;
        }
        int lineEnd = text.indexOf('\n', position);
        int last = text.lastIndexOf('"', lineEnd < 0 ? text.length() : lineEnd);
        // After `"a" `, a missing comma is more likely, unless the text breaks off as in `"echo " hi ""`.
        boolean breaksOff =
                next == position || (piece.length() > 0 && " =".indexOf(piece.charAt(piece.length() - 1)) >= 0);
        if (last < position || !breaksOff || Character.isSpaceChar(text.charAt(next))) {
            return false;
        }
        boolean paired = text.substring(position, last + 1)
                                .replace("\\\"", "")
                                .chars()
                                .filter(c -> c == '"')
                                .count()
                        % 2
                == 0;
        errors.accept(Diagnostic.error(
                        source.span(position - 1, position), "this quote ends the string, but more text follows it")
                .withHelp((paired ? "" : "is a closing quote missing before it? Otherwise ")
                        + "write a quote inside a string as `\\\"`, or use a text block, which starts with `\"\"\"`"));
        position = last + 1;
        return true;
    }

    private Term finish() {
        if (!formatted) {
            return new Term.Constant(piece.toString(), source.span(start, position));
        }
        pieces.add(piece.toString());
        return new Term.Format(List.copyOf(pieces), List.copyOf(variables), source.span(start, position));
    }

    private void escape() {
        int backslash = position - 1;
        int escaped = text.codePointAt(position);
        position += Character.charCount(escaped);
        int known = "\"\\nrt0".indexOf(escaped);
        if (known >= 0) {
            piece.append("\"\\\n\r\t\0".charAt(known));
        } else if (escaped == '\n') {
            position = afterSpaces(position);
        } else if (escaped == '$' && formatted) {
            piece.append('$');
        } else {
            String written = text.substring(backslash, position);
            String help = switch (escaped) {
                case '$' -> "in a plain string `$` needs no escape";
                case ' ', '\t' -> "to continue a line, the backslash must be its last character";
                default -> "to pass the backslash on, write `\\" + written + "`";
            };
            errors.accept(Diagnostic.error(source.span(backslash, position), "unknown escape `" + written + "`")
                    .withNote("the escapes are \\\" \\\\ \\n \\r \\t \\0" + (formatted ? " \\$" : ""))
                    .withHelp(help));
        }
    }

    /** Reads {@code {name}} after a dollar sign, if that is what follows before the limit. */
    private boolean variable(int limit) {
        int nameStart = text.startsWith("{", position) ? afterSpaces(position + 1) : text.length();
        if (nameStart == text.length() || !Names.isStart(text.charAt(nameStart))) {
            return false;
        }
        int nameEnd = nameStart;
        while (nameEnd < text.length() && Names.isPart(text.charAt(nameEnd))) {
            nameEnd++;
        }
        int close = afterSpaces(nameEnd);
        if (close >= limit || !text.startsWith("}", close)) {
            return false;
        }
        pieces.add(piece.toString());
        piece.setLength(0);
        variables.add(new Term.Variable(text.substring(nameStart, nameEnd), source.span(nameStart, nameEnd)));
        position = close + 1;
        return true;
    }

    private int afterSpaces(int offset) {
        int next = offset;
        while (next < text.length() && Character.isWhitespace(text.charAt(next))) {
            next++;
        }
        return next;
    }
}
