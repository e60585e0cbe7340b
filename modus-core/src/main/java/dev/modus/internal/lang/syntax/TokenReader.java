package dev.modus.internal.lang.syntax;

import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the tokens that the grammar expects, and reports one that does not fit. */
final class TokenReader {
    /** Unwinds to the enclosing clause, once the error has been reported. */
    static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Abandoned() {
            super(null, null, false, false);
        }
    }

    private final Lexer lexer;
    private final Consumer<Diagnostic> errors;

    TokenReader(Lexer lexer, Consumer<Diagnostic> errors) {
        this.lexer = lexer;
        this.errors = errors;
    }

    String name(String expected) {
        if (lexer.token() != Token.NAME) {
            throw unexpected(expected);
        }
        String name = lexer.text();
        lexer.advance();
        return name;
    }

    boolean take(Token wanted) {
        if (lexer.token() != wanted) {
            return false;
        }
        lexer.advance();
        return true;
    }

    void expect(Token wanted) {
        if (!take(wanted)) {
            throw unexpected(wanted.toString());
        }
    }

    void close(Token closer, Span open, String expected) {
        if (!take(closer)) {
            throw abandon(mismatch(expected).withNote(open, "the `" + open.text() + "` here is still open"));
        }
    }

    Abandoned unexpected(String expected) {
        return abandon(mismatch(expected));
    }

    Abandoned abandon(Diagnostic error) {
        if (lexer.token() != Token.INVALID) {
            errors.accept(error);
        }
        return new Abandoned();
    }

    private Diagnostic mismatch(String expected) {
        String found = lexer.token() == Token.NAME
                ? "`" + lexer.text() + "`"
                : lexer.token().toString();
        Span place = lexer.token() == Token.END ? lexer.gap() : lexer.span();
        return Diagnostic.error(place, "expected " + expected + ", found " + found)
                .withHelp(advice(expected));
    }

    private @Nullable String advice(String expected) {
        if (lexer.token() == Token.NAME && expected.startsWith("`,`")) {
            return lexer.text().equals("is")
                    ? SyntaxHints.forWord("is")
                    : "is a `,` missing before it, or a final `.`?";
        } else if (expected.startsWith("`:-`") && (lexer.token() == Token.COMMA || lexer.token() == Token.COLONS)) {
            return "a rule is `head :- goal, goal.`; if this belongs to the rule before it, write `,` in place of that rule's dot";
        } else if (lexer.token() == Token.NECK) {
            return "is the final `.` of the clause before missing?";
        } else if (expected.equals("a goal") && (lexer.token() == Token.DOT || lexer.token() == Token.CLOSE)) {
            return "the last goal takes no `,` or `;` after it";
        }
        return null;
    }
}
