package dev.modus.internal.lang.syntax;

import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A token with its place, for tools that must read text which the parser refuses.
 *
 * @param string the term, if the token is a {@link Token#STRING}
 */
public record Lexeme(Token token, Span span, @Nullable Term string) {
    /** Every token of a source. Errors are not reported. */
    public static List<Lexeme> allOf(Source source) {
        List<Lexeme> all = new ArrayList<>();
        Lexer lexer = new Lexer(source, error -> {});
        for (lexer.advance(); lexer.token() != Token.END; lexer.advance()) {
            all.add(new Lexeme(lexer.token(), lexer.span(), lexer.token() == Token.STRING ? lexer.string() : null));
        }
        return all;
    }

    public boolean isAtMargin() {
        return span.start() == 0 || span.source().text().charAt(span.start() - 1) == '\n';
    }
}
