package dev.modus.internal.editor;

import static dev.modus.internal.lang.load.Definitions.Declaration.ANY_ARITY;

import dev.modus.internal.editor.Mention.Role;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Lexeme;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.lang.syntax.Token;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the names in one clause or directive. The parser drops a clause at its first error, and the clause being typed
 * nearly always has one. So this reader tells each name's role from the tokens beside it, and skips what does not fit.
 */
final class OutlineReader {
    static final Map<String, Item.Type> DIRECTIVES = Map.of(
            "include", Item.Type.INCLUDE,
            "facts", Item.Type.FACTS,
            "test", Item.Type.TEST,
            "param", Item.Type.PARAM,
            "default", Item.Type.DEFAULT);

    private final List<Lexeme> tokens;
    private final List<Mention> mentions = new ArrayList<>();
    private String operand = "";
    private int next;

    private OutlineReader(List<Lexeme> tokens) {
        this.tokens = tokens;
    }

    static OutlineItem read(List<Lexeme> tokens) {
        OutlineReader reader = new OutlineReader(tokens);
        return reader.is(0, Token.NECK) ? reader.directive() : reader.clause();
    }

    private OutlineItem clause() {
        Mention head = is(0, Token.NAME) ? call(Role.PREDICATE, true) : null;
        if (head != null && head.arity() == 0 && is(next, Token.COLONS)) {
            operand = head.name();
            mentions.set(0, Mention.ofLocal(Role.OPERAND, head.span(), true));
            head = is(++next, Token.NAME) ? call(Role.OPERATOR, true) : null;
        }
        goals();
        return item(operand.isEmpty() ? Item.Type.CLAUSE : Item.Type.OPERATOR_CLAUSE, head, null);
    }

    /** The tokens are {@code :-}, the directive's name, {@code (}, and then its arguments. */
    private OutlineItem directive() {
        Item.Type type = is(1, Token.NAME) ? DIRECTIVES.get(tokens.get(1).span().text()) : null;
        next = 3;
        if (type == Item.Type.TEST || type == Item.Type.DEFAULT) {
            goals();
        } else if ((type == Item.Type.FACTS || type == Item.Type.PARAM) && is(3, Token.NAME)) {
            Span name = tokens.get(3).span();
            int arity = type == Item.Type.PARAM ? 1 : ANY_ARITY;
            Mention head = new Mention(Role.PREDICATE, name.text(), name, true, List.of(), arity);
            mentions.add(head);
            return item(type, head, type == Item.Type.FACTS ? constantAt(5) : null);
        }
        return item(type, null, type == Item.Type.INCLUDE || type == Item.Type.TEST ? constantAt(3) : null);
    }

    private void goals() {
        while (next < tokens.size()) {
            if (is(next, Token.STRING) || is(next, Token.OPEN_LIST)) {
                term();
            } else if (!is(next, Token.NAME)) {
                next++;
            } else if (is(next - 1, Token.COLONS)) {
                call(Role.OPERATOR, false);
            } else if (!is(next + 1, Token.OPEN) && (isComparison(next - 1) || isComparison(next + 1))) {
                term();
            } else {
                call(Role.PREDICATE, false);
            }
        }
    }

    private Mention call(Role role, boolean defines) {
        Span span = tokens.get(next++).span();
        int position = mentions.size();
        List<Term> arguments = is(next, Token.OPEN) ? terms(Token.CLOSE) : List.of();
        String name = span.text();
        Mention call = role == Role.PREDICATE && arguments.isEmpty() && name.equals(operand)
                ? Mention.ofLocal(Role.OPERAND, span, false)
                : new Mention(role, name, span, defines, arguments, arguments.size());
        mentions.add(position, call);
        return call;
    }

    /** Reads from the opening bracket to the closing one, or to the first token that cannot be an argument. */
    private List<Term> terms(Token closer) {
        List<Term> terms = new ArrayList<>();
        next++;
        while (true) {
            if (is(next, Token.COMMA) || is(next, Token.INVALID)) {
                next++;
            } else if (is(next, Token.STRING)
                    || (is(next, Token.NAME) && !is(next + 1, Token.OPEN))
                    || (is(next, Token.OPEN_LIST) && closer == Token.CLOSE)) {
                terms.add(term());
            } else {
                next += is(next, closer) ? 1 : 0;
                return terms;
            }
        }
    }

    private Term term() {
        Lexeme first = tokens.get(next);
        if (first.token() == Token.OPEN_LIST) {
            List<Term> items = terms(Token.CLOSE_LIST);
            return new Term.ListOf(items, first.span().to(tokens.get(next - 1).span()));
        }
        next++;
        Term term = first.token() == Token.NAME
                ? new Term.Variable(first.span().text(), first.span())
                : Objects.requireNonNull(first.string());
        term.forEachVariable(variable -> mentions.add(Mention.ofLocal(Role.VARIABLE, variable.span(), false)));
        return term;
    }

    private Term.@Nullable Constant constantAt(int index) {
        return index < tokens.size() && tokens.get(index).string() instanceof Term.Constant constant ? constant : null;
    }

    private boolean isComparison(int index) {
        return is(index, Token.EQUALS) || is(index, Token.NOT_EQUALS);
    }

    private boolean is(int index, Token token) {
        return index >= 0 && index < tokens.size() && tokens.get(index).token() == token;
    }

    private OutlineItem item(Item.@Nullable Type type, @Nullable Mention head, Term.@Nullable Constant string) {
        Span span = tokens.get(0).span().to(tokens.get(tokens.size() - 1).span());
        return new OutlineItem(type, span, head, string, mentions);
    }
}
