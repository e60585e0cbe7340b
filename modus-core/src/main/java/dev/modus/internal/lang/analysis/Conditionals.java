package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Span;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntSupplier;

/** Rewrites {@code (C -> A ; B)} as {@code (C, A ; !C, B)}. */
final class Conditionals {
    private Conditionals() {}

    /**
     * A variable of a condition that neither the else nor the rest of the clause uses gets a new name in each copy.
     * That makes it local to the negation, and lets the arms of a chain use the same name.
     *
     * @param shared the variables that the rest of the clause uses
     */
    static Expression asDisjunction(Expression.Conditional conditional, List<Term> shared, IntSupplier serials) {
        Set<String> usedLater = new HashSet<>();
        shared.forEach(term -> term.forEachVariable(variable -> usedLater.add(variable.name())));
        Expression rest = conditional.otherwise();
        for (int arm = conditional.arms() - 1; arm >= 0; arm--) {
            if (rest != null) {
                rest.forEachVariable(variable -> usedLater.add(variable.name()));
            }
            Expression condition = conditional.condition(arm);
            Set<String> local = new HashSet<>();
            condition.forEachVariable(variable -> local.add(variable.name()));
            local.removeAll(usedLater);
            Expression branch = conditional.branch(arm);
            Expression taken = new Expression.And(
                    List.of(asTest(condition, local, branch), branch), from(condition, branch.span()));
            Expression refuted = Expander.negate(rename(condition, local, serials.getAsInt()), condition.span());
            rest = new Expression.Or(
                    List.of(
                            rename(taken, local, serials.getAsInt()),
                            rest == null ? refuted : new Expression.And(List.of(refuted, rest), rest.span())),
                    conditional.span());
        }
        return Objects.requireNonNull(rest);
    }

    /**
     * If the branch uses none of the condition's own variables, one proof of the condition is enough. A disjunction of one
     * branch becomes a helper predicate, which hides those variables.
     */
    private static Expression asTest(Expression condition, Set<String> local, Expression branch) {
        Set<String> inBranch = new HashSet<>();
        branch.forEachVariable(variable -> inBranch.add(variable.name()));
        return condition instanceof Expression.And && !local.isEmpty() && Collections.disjoint(local, inBranch)
                ? new Expression.Or(List.of(condition), condition.span())
                : condition;
    }

    /** Whether these branches came from an if with no else. The second is then the negated condition, at the condition's place. */
    static boolean lacksElse(List<Expression> branches) {
        return branches.size() == 2
                && branches.get(0) instanceof Expression.And taken
                && taken.children().size() == 2
                && taken.children().get(0).span().equals(branches.get(1).span());
    }

    /** The place of a whole arm. An operator's operand is written elsewhere, so an arm with one has no single place. */
    private static Span from(Expression first, Span last) {
        Span start = first.span();
        return start.source().equals(last.source()) && start.end() <= last.start()
                ? start.source().span(start.start(), last.end())
                : start;
    }

    private static Expression rename(Expression expression, Set<String> local, int serial) {
        return local.isEmpty()
                ? expression
                : new Substitution(
                                variable -> local.contains(variable.name())
                                        ? Names.unique(variable.name(), serial)
                                        : variable.name(),
                                literal -> literal)
                        .apply(expression);
    }
}
