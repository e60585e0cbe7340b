package dev.modus.internal.lang.syntax;

import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Parses files and queries. After an error it resumes at the next clause, so that one run reports several.
 *
 * <pre>
 * file      = { clause | directive }
 * clause    = [ NAME "::" ] literal [ ":-" [ body ] ] "."
 * directive = ":-" ( "include(" STRING ")" | "facts(" NAME "," STRING [ "," list ] ")" | "test(" STRING "," body ")"
 *                  | "param(" NAME [ "," STRING ] ")" | "default(" body ")" ) "."
 * query     = body [ "." ]
 * </pre>
 *
 * {@link BodyParser} has the rest of the grammar.
 */
public final class Parser {
    private final Lexer lexer;
    private final TokenReader tokens;
    private final BodyParser bodies;
    private final Consumer<Diagnostic> errors;

    /** Starts reading. Whatever is parsed is incomplete if anything was passed to {@code errors}. */
    public Parser(Source source, Limits limits, Consumer<Diagnostic> errors) {
        this.lexer = new Lexer(source, errors);
        this.tokens = new TokenReader(lexer, errors);
        this.bodies = new BodyParser(lexer, tokens, limits);
        this.errors = errors;
        lexer.advance();
    }

    public List<Item> file() {
        List<Item> items = new ArrayList<>();
        while (lexer.token() != Token.END) {
            int start = lexer.start();
            try {
                if (!skipDockerfileInstruction()) {
                    items.add(tokens.take(Token.NECK) ? directive(start) : clause(start));
                }
            } catch (TokenReader.Abandoned reported) {
                skipToNextItem(start);
            }
        }
        return items;
    }

    public Expression query() {
        try {
            Expression body = bodies.body();
            tokens.take(Token.DOT);
            if (lexer.token() != Token.END) {
                String rest = lexer.text() + lexer.restOfLine();
                throw tokens.abandon(Diagnostic.error(lexer.span(), "text is left over after the query: `" + rest + "`")
                        .withHelp("separate goals with `,`"));
            }
            return body;
        } catch (TokenReader.Abandoned reported) {
            return new Expression.And(List.of(), lexer.span());
        }
    }

    /** The comments read so far, each from its {@code #} to the end of its line. */
    List<Span> comments() {
        return lexer.comments();
    }

    private Item clause(int start) {
        Literal head = bodies.literal("a fact or a rule");
        String operand = null;
        if (head.arity() == 0 && tokens.take(Token.COLONS)) {
            operand = head.name();
            head = bodies.literal("the operator's name");
        }
        for (Term term : head.terms()) {
            if (term instanceof Term.Format || term instanceof Term.ListOf) {
                errors.accept(Diagnostic.error(term.span(), "a head holds only variables and plain strings")
                        .withHelp(
                                SyntaxHints.looksLikeStep(head.name())
                                        ? "if this belongs to the rule before it, write `,` in place of that rule's dot"
                                        : term instanceof Term.Format
                                                ? "put a variable here, and `Variable = "
                                                        + term.span().text() + "` in the body"
                                                : "write one fact for each item"));
            }
        }
        boolean isRule = tokens.take(Token.NECK);
        Expression body =
                isRule && lexer.token() != Token.DOT ? bodies.body() : new Expression.And(List.of(), head.span());
        finalDot(isRule ? "`,`, `;` or `.`" : "`:-` or `.`");
        Span span = lexer.spanFrom(start);
        return operand == null ? new Item.Clause(head, body, span) : new Item.OperatorClause(operand, head, body, span);
    }

    private Item directive(int start) {
        Span place = lexer.span();
        String name = tokens.name("a directive");
        if (!List.of("include", "facts", "test", "param", "default").contains(name)) {
            throw tokens.abandon(
                    Diagnostic.error(place, "unknown directive `" + name + "`")
                            .withHelp(
                                    "the directives are include, facts, test, param and default; a rule needs a head before `:-`"));
        }
        tokens.expect(Token.OPEN);
        if (name.equals("include")) {
            return new Item.Include(plainString(bodies.term()), closeDirective(start));
        } else if (name.equals("default")) {
            return new Item.Default(bodies.body(), closeDirective(start));
        } else if (name.equals("param")) {
            String parameter = tokens.name("the parameter's name, without quotes");
            Term.Constant value = tokens.take(Token.COMMA) ? plainString(bodies.term()) : null;
            return new Item.Param(parameter, value, closeDirective(start));
        } else if (name.equals("test")) {
            Term.Constant title = plainString(bodies.term());
            tokens.expect(Token.COMMA);
            return new Item.Test(title, bodies.body(), closeDirective(start));
        }
        String predicate = tokens.name("the name of the predicate to define, without quotes");
        tokens.expect(Token.COMMA);
        Term.Constant path = plainString(bodies.term());
        return new Item.Facts(predicate, path, tokens.take(Token.COMMA) ? columns() : List.of(), closeDirective(start));
    }

    private List<Term.Constant> columns() {
        Term term = bodies.term();
        if (term instanceof Term.ListOf list && !list.items().isEmpty()) {
            return list.items().stream().map(this::plainString).toList();
        }
        throw tokens.abandon(
                Diagnostic.error(term.span(), "expected a list of headers, such as [\"version\", \"url\"]"));
    }

    private Term.Constant plainString(Term term) {
        if (term instanceof Term.Constant constant) {
            return constant;
        }
        throw tokens.abandon(Diagnostic.error(term.span(), "a directive takes a plain string here"));
    }

    private Span closeDirective(int start) {
        tokens.expect(Token.CLOSE);
        finalDot("`.`");
        return lexer.spanFrom(start);
    }

    private void finalDot(String expected) {
        if (tokens.take(Token.DOT)) {
            return;
        } else if (lexer.token() != Token.END && !startsItemAtMargin()) {
            throw tokens.unexpected(expected);
        }
        errors.accept(Diagnostic.error(lexer.gap(), "missing `.` at the end of the clause")
                .withHelp("every fact and rule ends with a dot; if this one goes on, add `,`"));
    }

    private boolean skipDockerfileInstruction() {
        if (lexer.token() != Token.NAME || !lexer.isFollowedByBlank()) {
            return false;
        }
        String advice = SyntaxHints.forWord(lexer.text());
        if (advice == null || !lexer.restOfLine().matches("\\s+([^\\s(:.#].*|\\.\\S*\\s+[^\\s#(]+\\s*)")) {
            return false;
        }
        errors.accept(Diagnostic.error(lexer.span(), "this looks like a Dockerfile instruction")
                .withNote("steps stand in a rule, such as: app :- from(\"alpine\"), run(\"make\").")
                .withHelp(advice));
        lexer.skipLine();
        return true;
    }

    private void skipToNextItem(int failedStart) {
        lexer.quietly(() -> {
            while (lexer.token() != Token.END && !(lexer.start() > failedStart && startsItemAtMargin())) {
                boolean wasDot = lexer.token() == Token.DOT;
                lexer.advance();
                if (wasDot && lexer.isOnNewLine()) {
                    return;
                }
            }
        });
    }

    private boolean startsItemAtMargin() {
        return lexer.isAtMargin() && (lexer.token() == Token.NAME || lexer.token() == Token.NECK);
    }
}
