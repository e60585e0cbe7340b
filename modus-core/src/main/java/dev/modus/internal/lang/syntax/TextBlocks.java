package dev.modus.internal.lang.syntax;

import dev.modus.source.Source;
import java.util.List;

/** Indents the lines of each text block one level below the line that opens it. The block's value stays the same. */
final class TextBlocks {
    private TextBlocks() {}

    /** The source must have no syntax error. */
    static String indent(Source source, int level) {
        String text = source.text();
        if (!text.contains(StringScanner.BLOCK_QUOTES)) {
            return text;
        }
        StringBuilder out = new StringBuilder();
        Lexer lexer = new Lexer(source, error -> {});
        int copied = 0;
        String margin = "";
        for (lexer.advance(); lexer.token() != Token.END; lexer.advance()) {
            int quotes = lexer.start() + (text.startsWith("f", lexer.start()) ? 1 : 0);
            if (lexer.token() == Token.STRING && text.startsWith(StringScanner.BLOCK_QUOTES, quotes)) {
                int lineStart = text.lastIndexOf('\n', quotes) + 1;
                // A block that opens on the last line of another lines up with that one.
                if (lineStart >= copied) {
                    String opening = text.substring(lineStart, quotes + 1);
                    margin =
                            " ".repeat(opening.length() - opening.stripLeading().length() + level);
                }
                int close = lexer.span().end() - StringScanner.BLOCK_QUOTES.length();
                out.append(text, copied, quotes).append(StringScanner.BLOCK_QUOTES);
                append(
                        List.of(text.substring(text.indexOf('\n', quotes) + 1, close)
                                .split("\n", -1)),
                        margin,
                        out);
                copied = close;
            }
        }
        return out.append(text, copied, text.length()).toString();
    }

    private static void append(List<String> lines, String margin, StringBuilder out) {
        int common = StringScanner.commonIndent(lines);
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            boolean isLast = i == lines.size() - 1;
            out.append('\n').append(line.isBlank() && !isLast ? "" : margin);
            if (!line.isBlank()) {
                out.append((isLast ? line : line.stripTrailing()).substring(common));
            }
        }
    }
}
