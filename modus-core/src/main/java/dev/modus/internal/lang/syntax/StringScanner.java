package dev.modus.internal.lang.syntax;

import dev.modus.source.Diagnostic;
import dev.modus.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads one string or f-string. */
final class StringScanner {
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
        while (position < text.length()) {
            char c = text.charAt(position++);
            if (c == '"' && endsAnotherString()) {
                break;
            } else if (c == '"') {
                return finish();
            } else if (c == '\\' && position < text.length()) {
                escape();
            } else if (!(c == '$' && formatted && variable())) {
                piece.append(c);
            }
        }
        errors.accept(Diagnostic.error(source.span(start, start + 1), "this string is not closed where it should be")
                .withHelp("end it with `\"`, and write a quote inside a string as `\\\"`"));
        return null;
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

    /** Reads {@code {name}} after a dollar sign, if that is what follows. */
    private boolean variable() {
        int nameStart = text.startsWith("{", position) ? afterSpaces(position + 1) : text.length();
        if (nameStart == text.length() || !Names.isStart(text.charAt(nameStart))) {
            return false;
        }
        int nameEnd = nameStart;
        while (nameEnd < text.length() && Names.isPart(text.charAt(nameEnd))) {
            nameEnd++;
        }
        int close = afterSpaces(nameEnd);
        if (!text.startsWith("}", close)) {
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
