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
        if (expression instanceof Literal literal) {
            return literals.apply(rename(literal));
        } else if (expression instanceof Expression.Equality equality) {
            return new Expression.Equality(
                    rename(equality.left()), rename(equality.right()), equality.negated(), equality.span());
        } else if (expression instanceof Expression.Apply apply) {
            return new Expression.Apply(apply(apply.operand()), rename(apply.operator()), apply.span());
        }
        return withChildren(expression, this::apply);
    }

    Literal rename(Literal literal) {
        return new Literal(literal.name(), map(literal.terms(), this::rename), literal.span());
    }

    private Term rename(Term term) {
        if (term instanceof Term.Variable variable) {
            return renameVariable(variable);
        } else if (term instanceof Term.Format format) {
            return new Term.Format(format.pieces(), map(format.variables(), this::renameVariable), format.span());
        }
        return term instanceof Term.ListOf list ? new Term.ListOf(map(list.items(), this::rename), list.span()) : term;
    }

    private Term.Variable renameVariable(Term.Variable variable) {
        return new Term.Variable(names.apply(variable), variable.span());
    }

    /** The expression with each of its children changed. */
    static Expression withChildren(Expression expression, UnaryOperator<Expression> change) {
        List<Expression> children = map(expression.children(), change);
        if (expression instanceof Expression.And) {
            return new Expression.And(children, expression.span());
        } else if (expression instanceof Expression.Or) {
            return new Expression.Or(children, expression.span());
        } else if (expression instanceof Expression.Not) {
            return new Expression.Not(children.get(0), expression.span());
        } else if (expression instanceof Expression.Apply apply) {
            return new Expression.Apply(children.get(0), apply.operator(), apply.span());
        } else if (expression instanceof Expression.Expansion expansion) {
            return new Expression.Expansion(expansion.operator(), children.get(0), children.get(1), expansion.span());
        }
        return expression;
    }

    private static <T> List<T> map(List<T> items, UnaryOperator<T> change) {
        List<T> changed = new ArrayList<>(items.size());
        for (T item : items) {
            changed.add(change.apply(item));
        }
        return changed;
    }
}
