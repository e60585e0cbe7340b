package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Copies syntax with its variables renamed and its literals replaced.
 *
 * @param names gives each occurrence of a variable its new name
 * @param literals sees each goal that is a literal, after the renaming
 */
record Substitution(Function<Term.Variable, String> names, Function<Literal, Expression> literals) {

    Expression apply(Expression expression) {
        return switch (expression.type()) {
            case LITERAL -> literals.apply(rename((Literal) expression));
            case EQUALITY -> {
                Expression.Equality equality = (Expression.Equality) expression;
                yield new Expression.Equality(
                        rename(equality.left()), rename(equality.right()), equality.negated(), equality.span());
            }
            case APPLY -> {
                Expression.Apply apply = (Expression.Apply) expression;
                yield new Expression.Apply(apply(apply.operand()), rename(apply.operator()), apply.span());
            }
            case EXPANSION -> {
                Expression.Expansion use = (Expression.Expansion) expression;
                yield new Expression.Expansion(
                        rename(use.operator()), apply(use.arguments()), apply(use.body()), use.span());
            }
            case NOT, AND, OR, CONDITIONAL -> {
                // A plain loop takes one stack frame for each level, so the deepest nesting fits Java's default stack.
                List<Expression> children = new ArrayList<>();
                for (Expression child : expression.children()) {
                    children.add(apply(child));
                }
                yield withChildren(expression, children);
            }
        };
    }

    Literal rename(Literal literal) {
        return new Literal(literal.name(), map(literal.terms(), this::rename), literal.span());
    }

    private Term rename(Term term) {
        return switch (term.type()) {
            case VARIABLE -> renameVariable((Term.Variable) term);
            case CONSTANT -> term;
            case FORMAT -> {
                Term.Format format = (Term.Format) term;
                yield new Term.Format(format.pieces(), map(format.variables(), this::renameVariable), format.span());
            }
            case LIST_OF -> new Term.ListOf(map(((Term.ListOf) term).items(), this::rename), term.span());
        };
    }

    private Term.Variable renameVariable(Term.Variable variable) {
        return new Term.Variable(names.apply(variable), variable.span());
    }

    /** The expression with these children in place of its own. */
    static Expression withChildren(Expression expression, List<Expression> children) {
        return switch (expression.type()) {
            case LITERAL, EQUALITY -> expression;
            case AND -> new Expression.And(children, expression.span());
            case OR -> new Expression.Or(children, expression.span());
            case CONDITIONAL -> new Expression.Conditional(children, expression.span());
            case NOT -> new Expression.Not(children.get(0), expression.span());
            case APPLY ->
                new Expression.Apply(children.get(0), ((Expression.Apply) expression).operator(), expression.span());
            case EXPANSION ->
                new Expression.Expansion(
                        ((Expression.Expansion) expression).operator(),
                        children.get(0),
                        children.get(1),
                        expression.span());
        };
    }

    private static <T> List<T> map(List<T> items, UnaryOperator<T> change) {
        List<T> changed = new ArrayList<>(items.size());
        for (T item : items) {
            changed.add(change.apply(item));
        }
        return changed;
    }
}
