package dev.modus.syntax;

import dev.modus.source.Diagnostics;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Gives a file its one layout. Whatever fits on a line and holds no comment stands on one; anything else gets a line
 * for each goal. Strings, comments and single blank lines are kept as written.
 */
public final class Formatter {
    private static final int WIDTH = 100;
    private static final int INDENT = 4;

    private final LineWriter out;

    private Formatter(LineWriter out) {
        this.out = out;
    }

    /** The formatted text. A file with syntax errors is refused. */
    public static String format(Source source, Limits limits) {
        Diagnostics errors = new Diagnostics();
        Parser parser = new Parser(source, limits, errors);
        List<Item> items = parser.file();
        errors.throwIfErrors();
        LineWriter out = new LineWriter(source.text(), parser.comments());
        items.forEach(new Formatter(out)::item);
        return out.finish();
    }

    private void item(Item item) {
        out.newLine(0, item.span().start());
        Printer printer = Printer.VERBATIM;
        if (fits(printer.print(item), item.span())) {
            out.write(printer.print(item));
        } else if (item instanceof Item.Clause clause && !clause.isFact()) {
            rule(printer.print(clause.head()) + " :-", clause.body(), ".");
        } else if (item instanceof Item.OperatorClause clause
                && !printer.print(clause.body()).isEmpty()) {
            rule(clause.operand() + "::" + printer.print(clause.head()) + " :-", clause.body(), ".");
        } else if (item instanceof Item.Test test) {
            rule(":- test(" + printer.print(test.name()) + ",", test.goal(), ").");
        } else {
            out.write(printer.print(item));
        }
    }

    private void rule(String opening, Expression body, String closing) {
        out.write(opening);
        lines(body, INDENT);
        out.write(closing);
    }

    /** Writes a body that needs no parentheses, starting on a new line. */
    private void lines(Expression body, int indent) {
        if (body instanceof Expression.Or) {
            for (int i = 0; i < body.children().size(); i++) {
                Expression branch = body.children().get(i);
                if (i > 0) {
                    out.newLine(
                            indent - INDENT, out.separatorBefore(branch.span().start()));
                    out.write(";");
                }
                branch(body, branch, indent);
            }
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
            out.newLine(indent, child.span().end());
            out.write(")");
        }
    }

    private void goal(Expression goal, int indent) {
        String flat = Printer.VERBATIM.print(goal);
        if (goal.children().isEmpty() || fits(flat, goal.span())) {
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
            String operator = "::" + Printer.VERBATIM.print(link.operator());
            boolean followsGroup = out.column() == indent + 1;
            if (links.size() > 1 || !followsGroup) {
                out.newLine(indent + INDENT, link.operator().span().start());
            }
            out.write(operator);
        }
    }

    private boolean fits(String flat, Span span) {
        return out.column() + flat.length() < WIDTH && !flat.contains("\n") && !out.hasCommentWithin(span);
    }
}
