package dev.modus.internal.lang.syntax;

import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the tokens of a source. When it meets a token from another language, it reports how a Modusfile writes
 * that and carries on.
 */
final class Lexer {
    private final Source source;
    private final String text;
    private final List<Span> comments = new ArrayList<>();

    private Consumer<Diagnostic> errors;
    private Token token = Token.END;
    private int start;
    private int end;
    private int previousEnd;
    private Term string;

    Lexer(Source source, Consumer<Diagnostic> errors) {
        this.source = source;
        this.text = source.text();
        this.errors = errors;
        this.string = new Term.Constant("", source.span(0, 0));
    }

    Token token() {
        return token;
    }

    Span span() {
        return source.span(start, end);
    }

    int start() {
        return start;
    }

    /** The span from the given offset to the end of the previous token. */
    Span spanFrom(int offset) {
        return source.span(offset, Math.max(offset, previousEnd));
    }

    /** The point just after the token before this one. */
    Span gap() {
        return source.span(previousEnd, previousEnd);
    }

    String text() {
        return text.substring(start, end);
    }

    /** The current {@link Token#STRING} as a term. */
    Term string() {
        return string;
    }

    boolean isAtMargin() {
        return start == 0 || text.charAt(start - 1) == '\n';
    }

    boolean isOnNewLine() {
        return text.lastIndexOf('\n', start) >= previousEnd;
    }

    boolean isFollowedByBlank() {
        return text.startsWith(" ", end) || text.startsWith("\t", end);
    }

    /** What follows the current token on its line. */
    String restOfLine() {
        return text.substring(end, lineEnd(end));
    }

    List<Span> comments() {
        return comments;
    }

    /** Moves to the first token after this line and the lines that a backslash joins to it. */
    void skipLine() {
        end = lineEnd(end);
        while (end < text.length() && text.charAt(end - 1) == '\\') {
            end = lineEnd(end + 1);
        }
        advance();
    }

    /** Skips the rest of a faulty clause, since any further errors in it would follow from the first. */
    void quietly(Runnable skipping) {
        Consumer<Diagnostic> listener = errors;
        errors = echo -> {};
        skipping.run();
        errors = listener;
    }

    void advance() {
        previousEnd = end;
        Token next = null;
        while (next == null) {
            start = end;
            next = start == text.length() ? Token.END : scan(text.charAt(end++));
        }
        token = next;
    }

    /** The token that starts with the character just read; null for white space or a comment. */
    private @Nullable Token scan(char first) {
        return switch (first) {
            case ' ', '\n', '\t' -> null;
            case '#' -> comment();
            case '"' -> string(false);
            case '.' -> Token.DOT;
            case ',' -> Token.COMMA;
            case ';' -> Token.SEMICOLON;
            case '-' -> take('>') ? Token.ARROW : unusual(first);
            case '(' -> Token.OPEN;
            case ')' -> Token.CLOSE;
            case '[' -> Token.OPEN_LIST;
            case ']' -> Token.CLOSE_LIST;
            case '!' -> take('=') ? Token.NOT_EQUALS : Token.BANG;
            case '=' -> take('=') ? mistaken(Token.EQUALS, "`==` is not an operator", "write `=`") : Token.EQUALS;
            case ':' -> take('-') ? Token.NECK : take(':') ? Token.COLONS : stray();
            default -> {
                if (first == 'f' && take('"')) {
                    yield string(true);
                }
                yield Names.isStart(first) ? name() : unusual(first);
            }
        };
    }

    private Token name() {
        while (end < text.length() && Names.isPart(text.charAt(end)) && !text.startsWith("->", end)) {
            end++;
        }
        return Token.NAME;
    }

    private @Nullable Token comment() {
        end = lineEnd(end);
        comments.add(span());
        return null;
    }

    private Token string(boolean formatted) {
        StringScanner scanner = new StringScanner(source, start, formatted, errors);
        Term scanned = scanner.scan();
        end = scanner.position();
        if (scanned == null) {
            return Token.INVALID;
        }
        string = scanned;
        return Token.STRING;
    }

    private @Nullable Token unusual(char first) {
        // A byte-order mark turns up inside files that were joined with cat, and old editors end files with Ctrl-Z.
        if (Character.isWhitespace(first) || Character.isSpaceChar(first) || first == 0xFEFF || first == 0x1A) {
            return null;
        } else if (first == '%' || (first == '/' && (take('/') || take('*')))) {
            mistaken(Token.INVALID, "`" + text() + "` does not start a comment", "comments start with `#`");
            int close = text().equals("/*") ? text.indexOf("*/", end) : -1;
            end = close < 0 ? lineEnd(end) : close + 2;
            return null;
        } else if (isDigitAt(start) || (first == '-' && isDigitAt(end))) {
            while (end < text.length()
                    && (Names.isPart(text.charAt(end)) || (text.charAt(end) == '.' && isDigitAt(end + 1)))) {
                end++;
            }
            return meantAsString(text(), "there are no bare numbers");
        }
        int quote = "'\u201C\u2018".indexOf(first);
        int close = quote < 0 ? -1 : text.indexOf("'\u201D\u2019".charAt(quote), end);
        if (close >= 0 && close < lineEnd(end)) {
            end = close + 1;
            return meantAsString(text.substring(start + 1, close), "strings take straight double quotes");
        }
        return stray();
    }

    private Token meantAsString(String value, String message) {
        string = new Term.Constant(value, span());
        return mistaken(Token.STRING, message, "write " + Text.quote(value));
    }

    private Token stray() {
        end = text.offsetByCodePoints(start, 1);
        while (end < text.length() && "+=&|<>-".indexOf(text.charAt(end)) >= 0) {
            end++;
        }
        int first = text.codePointAt(start);
        String shown = first > ' ' && first < 0x7F
                ? "`" + text() + "`"
                : String.format(Locale.ROOT, "character U+%04X", first);
        return mistaken(Token.INVALID, "unexpected " + shown, SyntaxHints.forSymbol(text()));
    }

    private Token mistaken(Token meant, String message, @Nullable String help) {
        errors.accept(Diagnostic.error(span(), message).withHelp(help));
        return meant;
    }

    private boolean take(char expected) {
        boolean found = end < text.length() && text.charAt(end) == expected;
        end += found ? 1 : 0;
        return found;
    }

    private boolean isDigitAt(int offset) {
        return offset < text.length() && text.charAt(offset) >= '0' && text.charAt(offset) <= '9';
    }

    private int lineEnd(int from) {
        int newline = text.indexOf('\n', from);
        return newline < 0 ? text.length() : newline;
    }
}
