package dev.modus.source;

import dev.modus.internal.util.Text;

/** Lays a diagnostic out for a terminal: the place, the message, the source line with a caret, notes and advice. */
public enum DiagnosticRenderer {
    PLAIN,
    COLOURED;

    private static final int EXCERPT_WIDTH = 160;

    /** The diagnostic as lines of text, with no line end after the last. */
    public String render(Diagnostic diagnostic) {
        String colour = switch (diagnostic.severity()) {
            case ERROR -> "1;31";
            case WARNING -> "1;33";
            case NOTICE -> "1;36";
        };
        StringBuilder out = new StringBuilder();
        Span span = diagnostic.span();
        if (span != null) {
            out.append(paint("1", Text.printable(span + ": ")));
        }
        out.append(paint(colour, diagnostic.severity() + ": ")).append(indented(diagnostic.message()));
        if (span != null) {
            appendExcerpt(out, span, colour);
        }
        for (Diagnostic.Note note : diagnostic.notes()) {
            out.append("\n  ").append(indented((note.span() == null ? "" : note.span() + ": ") + note.message()));
        }
        if (diagnostic.help() != null) {
            out.append("\n  ").append(paint("1", "help: ")).append(indented(diagnostic.help()));
        }
        return out.toString();
    }

    private void appendExcerpt(StringBuilder out, Span span, String colour) {
        Span line = span.source().line(span.line());
        // A generated file may be one long line: show the neighbourhood only.
        int from = span.start() - line.start() > EXCERPT_WIDTH ? span.start() - EXCERPT_WIDTH / 2 : line.start();
        int to = Math.min(line.end(), Math.max(from + EXCERPT_WIDTH, span.start() + EXCERPT_WIDTH / 2));
        int markEnd = Math.max(span.start(), Math.min(span.end(), to));
        String before = (from > line.start() ? "..." : "") + shown(line, from, span.start());
        String marked = shown(line, span.start(), markEnd);
        String after = shown(line, markEnd, to) + (to < line.end() ? "..." : "");
        String number = Integer.toString(span.line());
        out.append("\n  ")
                .append(number)
                .append(" | ")
                .append(before)
                .append(marked)
                .append(after);
        out.append("\n  ").append(" ".repeat(number.length())).append(" | ").append(" ".repeat(width(before)));
        out.append(paint(colour, "^".repeat(Math.max(1, width(marked)))));
    }

    private static String shown(Span line, int from, int to) {
        String text = line.source().text().substring(line.start(), Math.max(line.end(), Math.max(from, to)));
        String code = Text.withoutCredentials(text, from - line.start(), to - line.start());
        return Text.printable(code.replace("\t", "    "));
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }

    private static String indented(String text) {
        return String.join("\n    ", text.lines().map(Text::printable).toList());
    }

    private String paint(String colour, String text) {
        return this == PLAIN ? text : "\u001b[" + colour + "m" + text + "\u001b[0m";
    }
}
