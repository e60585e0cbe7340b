package dev.modus.internal.lang.syntax;

import dev.modus.internal.source.Diagnostics;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Formats a file in the standard layout. A clause that fits on a line and holds no comment takes one line; any other
 * gets a line for each goal. Strings, comments and single blank lines are kept as written, and text blocks are indented.
 */
public final class Formatter {
    private static final int WIDTH = 100;
    private static final int INDENT = 4;
    private static final int MOST_ROUNDS = 8;

    private final LineWriter out;

    private Formatter(LineWriter out) {
        this.out = out;
    }

    /** The formatted text. A file with syntax errors is refused. */
    public static String format(Source source, Limits limits) {
        // A comment that has no line of its own in the layout moves out of its expression, which may then fit on one
        // line.
        String text = layOut(source, limits);
        String again = layOut(new Source(source.name(), text), limits);
        for (int round = 0; round < MOST_ROUNDS && !again.equals(text); round++) {
            text = again;
            again = layOut(new Source(source.name(), text), limits);
        }
        return again;
    }

    private static String layOut(Source source, Limits limits) {
        Diagnostics errors = new Diagnostics();
        Parser parser = new Parser(source, limits, errors);
        List<Item> items = parser.file();
        errors.throwIfErrors();
        LineWriter out = new LineWriter(source.text(), parser.comments());
        items.forEach(new Formatter(out)::item);
        return TextBlocks.indent(new Source(source.name(), out.finish()), INDENT);
    }

    private void item(Item item) {
        out.newLine(0, item.span().start());
        Printer printer = Printer.VERBATIM;
        if (fits(printer.print(item), item.span())) {
            out.write(printer.print(item));
        } else if (item instanceof Item.Clause clause && !clause.isFact()) {
            rule(printer.print(clause.head()) + " :-", clause.body(), ".", item);
        } else if (item instanceof Item.OperatorClause clause
                && !printer.print(clause.body()).isEmpty()) {
            rule(clause.operand() + "::" + printer.print(clause.head()) + " :-", clause.body(), ".", item);
        } else if (item instanceof Item.Test test) {
            rule(":- test(" + printer.print(test.name()) + ",", test.goal(), ").", item);
        } else if (item instanceof Item.Default fallback) {
            rule(":- default(", fallback.query(), ").", item);
        } else {
            out.write(printer.print(item));
        }
    }

    private void rule(String opening, Expression body, String closing, Item whole) {
        out.write(opening);
        lines(body, INDENT);
        if (out.hasCommentWithin(whole.span())) {
            out.newLine(INDENT, whole.span().end() - 1);
        }
        out.write(closing);
    }

    /** Writes a body that needs no parentheses, starting on a new line. */
    private void lines(Expression body, int indent) {
        if (body instanceof Expression.Or) {
            for (int i = 0; i < body.children().size(); i++) {
                Expression branch = body.children().get(i);
                if (i > 0) {
                    separator(branch, indent);
                }
                branch(body, branch, indent);
            }
        } else if (body instanceof Expression.Conditional conditional) {
            arms(conditional, indent);
        } else if (body instanceof Expression.And) {
            for (int i = 0; i < body.children().size(); i++) {
                out.write(i == 0 ? "" : ",");
                out.newLine(indent, body.children().get(i).span().start());
                operand(body, body.children().get(i), indent);
            }
        } else {
            out.newLine(indent, body.span().start());
            goal(body, indent);
        }
    }

    private void separator(Expression next, int indent) {
        out.newLine(indent - INDENT, out.separatorBefore(next.span().start()));
        out.write(";");
    }

    /** An arm that does not fit on a line has its branch indented below its condition. */
    private void arms(Expression.Conditional conditional, int indent) {
        for (int i = 0; i < conditional.arms(); i++) {
            Expression condition = conditional.condition(i);
            if (i > 0) {
                separator(condition, indent);
            }
            String flat = Printer.VERBATIM.arm(conditional, i);
            Span arm = condition
                    .span()
                    .source()
                    .span(condition.span().start(), conditional.branch(i).span().end());
            if (indent + flat.length() < WIDTH && !flat.contains("\n") && !out.hasCommentWithin(arm)) {
                out.newLine(indent, arm.start());
                out.write(flat);
            } else {
                branch(conditional, condition, indent);
                out.write(" ->");
                branch(conditional, conditional.branch(i), indent + INDENT);
            }
        }
        Expression otherwise = conditional.otherwise();
        if (otherwise != null) {
            separator(otherwise, indent);
            branch(conditional, otherwise, indent);
        }
    }

    private void branch(Expression parent, Expression branch, int indent) {
        if (Printer.needsParentheses(parent, branch)) {
            out.newLine(indent, branch.span().start());
            operand(parent, branch, indent);
        } else {
            lines(branch, indent);
        }
    }

    private void operand(Expression parent, Expression child, int indent) {
        String flat = "(" + Printer.VERBATIM.print(child) + ")";
        if (!Printer.needsParentheses(parent, child)) {
            goal(child, indent);
        } else if (fits(flat, child.span())) {
            out.write(flat);
        } else {
            out.write("(");
            lines(child, indent + INDENT);
            out.closingLine(
                    indent + INDENT, indent, out.closerAfter(child.span().end()));
            out.write(")");
        }
    }

    private void goal(Expression goal, int indent) {
        String flat = Printer.VERBATIM.print(goal);
        if (goal instanceof Expression.Literal literal) {
            literal(literal, indent);
        } else if (goal.children().isEmpty() || fits(flat, goal.span())) {
            out.write(flat);
        } else if (goal instanceof Expression.Not not) {
            out.write("!");
            operand(not, not.operand(), indent);
        } else {
            chain((Expression.Apply) goal, indent);
        }
    }

    private void chain(Expression.Apply last, int indent) {
        List<Expression.Apply> links = new ArrayList<>();
        for (Expression link = last; link instanceof Expression.Apply apply; link = apply.operand()) {
            links.add(apply);
        }
        Collections.reverse(links);
        operand(links.get(0), links.get(0).operand(), indent);
        for (Expression.Apply link : links) {
            boolean staysOnLine = (links.size() == 1 && out.column() == indent + 1) || joinsBlock(link);
            if (!staysOnLine) {
                out.newLine(indent + INDENT, link.operator().span().start());
            }
            out.write("::");
            literal(link.operator(), staysOnLine ? indent : indent + INDENT);
        }
    }

    /** {@code ::join_lines} says how to read the text before it, so it follows the closing quotes. */
    private boolean joinsBlock(Expression.Apply link) {
        return link.operator().name().equals("join_lines")
                && link.operand() instanceof Expression.Literal
                && !out.hasCommentWithin(link.span());
    }

    /**
     * Arguments get a line each only if there are comments among them. The items of a list also do when it is too long.
     */
    private void literal(Expression.Literal literal, int indent) {
        String flat = Printer.VERBATIM.print(literal);
        boolean oneList = literal.arity() == 1 && literal.terms().get(0) instanceof Term.ListOf;
        if (hasFlags(literal) && !out.hasCommentWithin(literal.span()) && !fits(flat, literal.span())) {
            out.write(literal.name() + "("
                    + Printer.VERBATIM.print(literal.terms().get(0)) + ", ");
            term(literal.terms().get(1), indent);
            out.write(")");
        } else if (literal.arity() == 0
                || (oneList ? fits(flat, literal.span()) : !out.hasCommentWithin(literal.span()))) {
            out.write(flat);
        } else if (oneList) {
            out.write(literal.name() + "(");
            term(literal.terms().get(0), indent);
            out.write(")");
        } else {
            terms(literal.name() + "(", literal.terms(), ")", literal.span(), indent);
        }
    }

    /** The flags of a Dockerfile are often many, so they are broken like a list that stands alone. */
    private static boolean hasFlags(Expression.Literal literal) {
        return literal.name().equals("dockerfile")
                && literal.arity() == 2
                && literal.terms().get(1) instanceof Term.ListOf;
    }

    private void term(Term term, int indent) {
        String flat = Printer.VERBATIM.print(term);
        if (term instanceof Term.ListOf list && !list.items().isEmpty() && !fits(flat + ")", list.span())) {
            terms("[", list.items(), "]", list.span(), indent);
        } else {
            out.write(flat);
        }
    }

    private void terms(String opening, List<Term> terms, String closing, Span whole, int indent) {
        out.write(opening);
        for (int i = 0; i < terms.size(); i++) {
            out.write(i == 0 ? "" : ",");
            out.newLine(indent + INDENT, terms.get(i).span().start());
            term(terms.get(i), indent + INDENT);
        }
        out.closingLine(indent + INDENT, indent, whole.end() - 1);
        out.write(closing);
    }

    private boolean fits(String flat, Span span) {
        return out.column() + flat.length() < WIDTH && !flat.contains("\n") && !out.hasCommentWithin(span);
    }
}
