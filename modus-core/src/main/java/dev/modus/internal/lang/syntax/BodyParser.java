package dev.modus.internal.lang.syntax;

import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Parses bodies and terms.
 *
 * <pre>
 * body        = branch { ";" branch }
 * branch      = conjunction [ "->" branch ]
 * conjunction = application { "," application }
 * application = primary { "::" literal }
 * primary     = "!" primary | "(" body ")" | term ( "=" | "!=" ) term | literal
 * literal     = NAME [ "(" [ term { "," term } ] ")" ]
 * term        = NAME | STRING | "[" [ term { "," term } ] "]"
 * </pre>
 */
final class BodyParser {
    private final Lexer lexer;
    private final long maxDepth;
    private final TokenReader tokens;
    private int depth;
    // This is the deepest nesting inside the current operand. Each operator that follows nests the whole operand one
    // level deeper.
    private int deepest;

    BodyParser(Lexer lexer, TokenReader tokens, Limits limits) {
        this.lexer = lexer;
        this.maxDepth = limits.get(Limit.NESTING);
        this.tokens = tokens;
    }

    /** What follows the {@code ;} after a branch with a condition is its else. */
    Expression body() {
        int start = lexer.start();
        List<Expression> branches = new ArrayList<>();
        do {
            int branchStart = lexer.start();
            Expression branch = conjunction();
            if (lexer.token() == Token.ARROW) {
                branches.add(conditional(branch, branchStart));
                break;
            }
            branches.add(branch);
        } while (tokens.take(Token.SEMICOLON));
        return branches.size() == 1 ? branches.get(0) : new Expression.Or(List.copyOf(branches), lexer.spanFrom(start));
    }

    private Expression conditional(Expression firstCondition, int start) {
        List<Expression> children = new ArrayList<>(List.of(firstCondition));
        while (tokens.take(Token.ARROW)) {
            children.add(consequence());
            if (!tokens.take(Token.SEMICOLON)) {
                break;
            }
            int nextStart = lexer.start();
            Expression next = conjunction();
            children.add(tokens.take(Token.SEMICOLON) ? either(next, nested(this::body), nextStart) : next);
        }
        return new Expression.Conditional(List.copyOf(children), lexer.spanFrom(start));
    }

    private Expression either(Expression first, Expression rest, int start) {
        List<Expression> branches = new ArrayList<>(List.of(first));
        branches.addAll(rest instanceof Expression.Or ? rest.children() : List.of(rest));
        return new Expression.Or(List.copyOf(branches), lexer.spanFrom(start));
    }

    /** Reads what follows an arrow. As in Prolog, {@code a -> b -> c ; d} is {@code a -> (b -> c) ; d}. */
    private Expression consequence() {
        int start = lexer.start();
        Expression goals = conjunction();
        return tokens.take(Token.ARROW)
                ? new Expression.Conditional(List.of(goals, nested(this::consequence)), lexer.spanFrom(start))
                : goals;
    }

    private Expression nested(Supplier<Expression> part) {
        checkDepth(depth + 1);
        deepest = Math.max(deepest, ++depth);
        try {
            return part.get();
        } finally {
            depth--;
        }
    }

    private Expression conjunction() {
        int start = lexer.start();
        List<Expression> goals = new ArrayList<>();
        do {
            goals.add(application());
        } while (tokens.take(Token.COMMA));
        return goals.size() == 1 ? goals.get(0) : new Expression.And(List.copyOf(goals), lexer.spanFrom(start));
    }

    private Expression application() {
        int start = lexer.start();
        int deepestBeside = deepest;
        deepest = depth;
        Expression operand = primary();
        while (tokens.take(Token.COLONS)) {
            checkDepth(++deepest);
            operand = new Expression.Apply(operand, literal("an operator"), lexer.spanFrom(start));
        }
        deepest = Math.max(deepest, deepestBeside);
        return operand;
    }

    private Expression primary() {
        int start = lexer.start();
        if (lexer.token() == Token.BANG || lexer.token() == Token.OPEN) {
            checkDepth(++depth);
            deepest = Math.max(deepest, depth);
            try {
                return tokens.take(Token.BANG) ? new Expression.Not(primary(), lexer.spanFrom(start)) : group();
            } finally {
                depth--;
            }
        } else if (lexer.token() == Token.STRING || lexer.token() == Token.OPEN_LIST) {
            return equality(term());
        }
        Literal literal = literal("a goal");
        boolean isBare = literal.span().end() - start == literal.name().length();
        if (isBare && (lexer.token() == Token.EQUALS || lexer.token() == Token.NOT_EQUALS)) {
            return equality(new Term.Variable(literal.name(), literal.span()));
        }
        String advice = isBare ? SyntaxHints.forWord(literal.name()) : null;
        if (advice != null && (lexer.token() == Token.NAME || lexer.token() == Token.STRING) && !lexer.isOnNewLine()) {
            throw tokens.abandon(Diagnostic.error(literal.span(), "`" + literal.name() + "` is not a keyword")
                    .withHelp(advice));
        }
        return literal;
    }

    private Expression group() {
        Span open = lexer.span();
        tokens.expect(Token.OPEN);
        Expression body = body();
        tokens.close(Token.CLOSE, open, "`,`, `;` or `)`");
        return body;
    }

    private Expression equality(Term left) {
        boolean negated = tokens.take(Token.NOT_EQUALS);
        if (!negated && !tokens.take(Token.EQUALS)) {
            throw tokens.unexpected("`=` or `!=` after this term");
        }
        return new Expression.Equality(
                left, term(), negated, lexer.spanFrom(left.span().start()));
    }

    Literal literal(String expected) {
        int start = lexer.start();
        String name = tokens.name(expected);
        List<Term> terms = lexer.token() == Token.OPEN ? terms(Token.CLOSE) : List.of();
        return new Literal(name, terms, lexer.spanFrom(start));
    }

    Term term() {
        int start = lexer.start();
        if (lexer.token() == Token.OPEN_LIST) {
            return new Term.ListOf(terms(Token.CLOSE_LIST), lexer.spanFrom(start));
        } else if (lexer.token() == Token.STRING) {
            Term string = lexer.string();
            lexer.advance();
            return string;
        }
        Term variable = new Term.Variable(tokens.name("a string or a variable"), lexer.spanFrom(start));
        if (lexer.token() == Token.OPEN) {
            String line =
                    variable.span().source().line(variable.span().line()).text().strip();
            String advice = line.startsWith("default(") || line.startsWith("test(")
                    ? "a directive starts with `:-`"
                    : variable.span().source().text().startsWith("from(", start - 5)
                            ? "to start from an image rule, write it in place of `from(...)`"
                            : "make it a goal of its own, and pass a variable";
            throw tokens.abandon(Diagnostic.error(variable.span(), "a literal cannot be an argument")
                    .withHelp(advice));
        }
        return variable;
    }

    private List<Term> terms(Token closer) {
        Span open = lexer.span();
        lexer.advance();
        List<Term> terms = new ArrayList<>(4);
        if (!tokens.take(closer)) {
            do {
                if (closer == Token.CLOSE_LIST && lexer.token() == Token.OPEN_LIST) {
                    throw tokens.abandon(Diagnostic.error(lexer.span(), "a list cannot hold a list"));
                }
                terms.add(term());
            } while (tokens.take(Token.COMMA));
            tokens.close(closer, open, closer == Token.CLOSE ? "`,` or `)`" : "`,` or `]`");
        }
        return List.copyOf(terms);
    }

    private void checkDepth(int reached) {
        if (reached > maxDepth) {
            throw tokens.abandon(
                    Diagnostic.error(lexer.span(), "groups and operators nest more than " + maxDepth + " deep")
                            .withHelp("move a part into a rule of its own; " + Limit.NESTING.advice()));
        }
    }
}
