package dev.modus.internal.lang.syntax;

import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.util.Text;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes syntax on one line, with only the parentheses that it needs. */
public final class Printer {
    /** Spells strings afresh from their values. */
    public static final Printer CANONICAL = withValues(name -> null);

    /** Keeps strings as they are written in the source. */
    static final Printer VERBATIM = new Printer(name -> null, true);

    private final Function<String, @Nullable String> values;
    private final boolean verbatim;

    private Printer(Function<String, @Nullable String> values, boolean verbatim) {
        this.values = values;
        this.verbatim = verbatim;
    }

    /** A printer that shows each variable's value, where the function gives one. */
    public static Printer withValues(Function<String, @Nullable String> values) {
        return new Printer(values, false);
    }

    public String print(Item item) {
        return switch (item.type()) {
            case CLAUSE -> {
                Item.Clause clause = (Item.Clause) item;
                yield print(clause.head()) + body(clause.body());
            }
            case OPERATOR_CLAUSE -> {
                Item.OperatorClause clause = (Item.OperatorClause) item;
                yield clause.operand() + "::" + print(clause.head()) + body(clause.body());
            }
            case INCLUDE -> ":- include(" + print(((Item.Include) item).path()) + ").";
            case FACTS -> {
                Item.Facts facts = (Item.Facts) item;
                String columns = facts.columns().isEmpty() ? "" : ", [" + print(facts.columns()) + "]";
                yield ":- facts(" + facts.predicate() + ", " + print(facts.path()) + columns + ").";
            }
            case PARAM -> {
                Item.Param param = (Item.Param) item;
                Term value = param.value();
                yield ":- param(" + param.name() + (value == null ? "" : ", " + print(value)) + ").";
            }
            case DEFAULT -> ":- default(" + print(((Item.Default) item).query()) + ").";
            case TEST -> {
                Item.Test test = (Item.Test) item;
                yield ":- test(" + print(test.name()) + ", " + print(test.goal()) + ").";
            }
        };
    }

    private String body(Expression body) {
        String printed = print(body);
        return printed.isEmpty() ? "." : " :- " + printed + ".";
    }

    public String print(Expression expression) {
        return switch (expression.type()) {
            case LITERAL -> literal((Literal) expression);
            case EQUALITY -> equality((Expression.Equality) expression);
            case NOT -> "!" + children(expression, "");
            case AND -> children(expression, ", ");
            case OR -> children(expression, " ; ");
            case CONDITIONAL -> conditional((Expression.Conditional) expression);
            case APPLY -> children(expression, "") + "::" + literal(((Expression.Apply) expression).operator());
            case EXPANSION -> print(((Expression.Expansion) expression).body());
        };
    }

    private String conditional(Expression.Conditional conditional) {
        StringJoiner arms = new StringJoiner(" ; ");
        for (int i = 0; i < conditional.arms(); i++) {
            arms.add(arm(conditional, i));
        }
        Expression otherwise = conditional.otherwise();
        return (otherwise == null ? arms : arms.add(inside(conditional, otherwise))).toString();
    }

    String arm(Expression.Conditional conditional, int arm) {
        return inside(conditional, conditional.condition(arm)) + " -> " + inside(conditional, conditional.branch(arm));
    }

    private String literal(Literal literal) {
        if (Names.isGenerated(literal.name())) {
            return "(" + literal.span().text() + ")";
        }
        return literal.name() + (literal.arity() == 0 ? "" : "(" + print(literal.terms()) + ")");
    }

    private String equality(Expression.Equality equality) {
        return print(equality.left()) + (equality.negated() ? " != " : " = ") + print(equality.right());
    }

    private String children(Expression parent, String separator) {
        StringJoiner joined = new StringJoiner(separator);
        for (Expression child : parent.children()) {
            joined.add(inside(parent, child));
        }
        return joined.toString();
    }

    private String inside(Expression parent, Expression child) {
        return needsParentheses(parent, child) ? "(" + print(child) + ")" : print(child);
    }

    static boolean needsParentheses(Expression parent, Expression child) {
        return switch (child.type()) {
            case LITERAL, NOT -> false;
            case AND -> !(parent instanceof Expression.Or || parent instanceof Expression.Conditional);
            case EQUALITY -> parent instanceof Expression.Not || parent instanceof Expression.Apply;
            case APPLY -> parent instanceof Expression.Not;
            case OR, CONDITIONAL, EXPANSION -> true;
        };
    }

    public String print(Term term) {
        if (term instanceof Term.Variable variable) {
            String value = values.apply(variable.name());
            return value == null ? Names.written(variable.name()) : Text.quote(value);
        } else if (term instanceof Term.ListOf list) {
            return "[" + print(list.items()) + "]";
        } else if (verbatim) {
            return term.span().text();
        }
        return term instanceof Term.Constant constant ? Text.quote(constant.value()) : format((Term.Format) term);
    }

    private String print(List<? extends Term> terms) {
        return terms.stream().map(this::print).collect(Collectors.joining(", "));
    }

    private String format(Term.Format format) {
        StringBuilder open = new StringBuilder();
        StringBuilder known = new StringBuilder(format.pieces().get(0));
        for (int i = 0; i < format.variables().size(); i++) {
            String name = format.variables().get(i).name();
            String value = values.apply(name);
            if (value == null) {
                open.append(formatText(known))
                        .append("${")
                        .append(Names.written(name))
                        .append('}');
                known.setLength(0);
            } else {
                known.append(value);
            }
            known.append(format.pieces().get(i + 1));
        }
        return open.isEmpty() ? Text.quote(known.toString()) : "f\"" + open + formatText(known) + '"';
    }

    private static String formatText(CharSequence text) {
        String quoted = Text.quote(text.toString());
        return quoted.substring(1, quoted.length() - 1).replace("${", "\\${");
    }
}
