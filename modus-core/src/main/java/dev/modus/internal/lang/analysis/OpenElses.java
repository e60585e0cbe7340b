package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Finds an else that holds together with its condition. In {@code (override(S, P) -> true ; P = "80")}, the else means
 * {@code !override(S, "80")}, so a service with an override gets both ports.
 */
public final class OpenElses {
    private final Vocabulary vocabulary;
    private final Kinds kinds;
    private final Consumer<Diagnostic> warnings;

    public OpenElses(Vocabulary vocabulary, Kinds kinds, Consumer<Diagnostic> warnings) {
        this.vocabulary = vocabulary;
        this.kinds = kinds;
        this.warnings = warnings;
    }

    public void check(Item item) {
        if (item instanceof Item.Clause clause && clause.span().text().contains("->")) {
            check(clause.body(), names(clause.head()), Set.of());
        }
    }

    /** {@code given} holds the variables that the goals around the expression may bind. */
    private void check(Expression expression, Set<String> head, Set<String> given) {
        Set<String> inside = new HashSet<>(given);
        if (expression instanceof Expression.Conditional conditional) {
            for (int arm = 0; arm < conditional.arms(); arm++) {
                checkArm(conditional, arm, head, given);
                inside.addAll(boundBy(conditional.condition(arm)));
            }
        }
        for (Expression child : expression.children()) {
            if (!child.children().isEmpty()) {
                Set<String> around = new HashSet<>(inside);
                if (expression instanceof Expression.And) {
                    expression.children().stream()
                            .filter(sibling -> !sibling.span().equals(child.span()))
                            .forEach(sibling -> around.addAll(boundBy(sibling)));
                }
                check(child, head, around);
            }
        }
    }

    private void checkArm(Expression.Conditional conditional, int arm, Set<String> head, Set<String> given) {
        Expression otherwise = conditional.otherwise();
        Expression condition = conditional.condition(arm);
        if (otherwise == null) {
            return;
        }
        Set<String> open = boundBy(otherwise);
        open.removeAll(given);
        // The caller usually gives a variable of the head, unless choosing its value is all that the if does.
        if (!onlyChoosesValue(conditional, arm, otherwise)) {
            open.removeAll(head);
        }
        for (Expression goal : goals(condition)) {
            for (Term term :
                    goal instanceof Literal call && vocabulary.defines(call) ? call.terms() : List.<Term>of()) {
                if (term instanceof Term.Variable variable && open.contains(variable.name())) {
                    warnings.accept(warning(variable, otherwise));
                    return;
                }
            }
        }
    }

    /** Whether the branch is {@code true}, and the else is an equality or lacks a key that the condition has. */
    private boolean onlyChoosesValue(Expression.Conditional conditional, int arm, Expression otherwise) {
        return conditional.branch(arm) instanceof Literal branch
                && branch.name().equals("true")
                && (otherwise instanceof Expression.Equality
                        || (otherwise instanceof Literal call
                                && kinds.ofName(call.name()) == Kind.LOGIC
                                && !names(call).containsAll(names(conditional.condition(arm)))));
    }

    private static Diagnostic warning(Term.Variable variable, Expression otherwise) {
        String name = variable.name();
        return Diagnostic.warning(
                        variable.span(),
                        "the else can hold together with this condition, because it also uses `" + name + "`")
                .withNote(
                        otherwise.span(),
                        "the else holds unless the condition is true for this value of `" + name + "`")
                .withHelp("give the condition a variable of its own: (goal(Found) -> " + name + " = Found ; ...)");
    }

    /** The variables that the equalities and the calls among these goals may bind. Steps only use theirs. */
    private Set<String> boundBy(Expression expression) {
        Set<String> bound = new HashSet<>();
        for (Expression goal : goals(expression)) {
            if (goal instanceof Literal call) {
                if (vocabulary.builtin(call) != null || vocabulary.defines(call)) {
                    bound.addAll(names(call));
                }
            } else if (goal instanceof Expression.Equality equality) {
                bound.addAll(equality.negated() ? Set.of() : names(equality));
            } else if (!(goal instanceof Expression.Not)) {
                goal.children().forEach(child -> bound.addAll(boundBy(child)));
            }
        }
        return bound;
    }

    private static List<Expression> goals(Expression expression) {
        return expression instanceof Expression.And
                ? expression.children().stream()
                        .flatMap(child -> goals(child).stream())
                        .toList()
                : List.of(expression);
    }

    private static Set<String> names(Expression expression) {
        Set<String> names = new HashSet<>();
        expression.forEachVariable(variable -> names.add(variable.name()));
        names.remove("_");
        return names;
    }
}
