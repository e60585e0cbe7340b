package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks that images, layers, logic and lists stand where they may. */
public final class KindChecker {
    private final Vocabulary vocabulary;
    private final Kinds kinds;
    private final Consumer<Diagnostic> errors;

    public KindChecker(Vocabulary vocabulary, Kinds kinds, Consumer<Diagnostic> errors) {
        this.vocabulary = vocabulary;
        this.kinds = kinds;
        this.errors = errors;
    }

    /** Checks expanded clauses. */
    public void check(List<Item.Clause> clauses) {
        Map<String, Item.Clause> firstImage = new HashMap<>();
        for (Item.Clause clause : clauses) {
            if (!clause.isFact() && kinds.of(clause.body()) == Kind.IMAGE) {
                firstImage.putIfAbsent(clause.head().name(), clause);
            }
        }
        for (Item.Clause clause : clauses) {
            check(clause.body());
            Item.Clause image = firstImage.get(clause.head().name());
            Kind kind = image == null ? Kind.IMAGE : kinds.of(clause.body());
            if (image != null && differsFromImage(kind)) {
                String name = clause.head().name();
                errors.accept(
                        Diagnostic.error(
                                        clause.head().span(),
                                        "this clause of `" + name + "` is " + kind.withArticle()
                                                + ", but another is an image")
                                .withNote(image.head().span(), "the image")
                                .withHelp(
                                        "all clauses of a name agree in kind, whatever their arity: start this one from an image, or rename it"));
            }
        }
    }

    private void check(Expression expression) {
        KindChecker inside = expression instanceof Expression.Expansion expansion ? noting(expansion) : this;
        for (Expression child : expression.children()) {
            inside.check(child);
        }
        switch (expression.type()) {
            case AND -> checkConjunction(expression.children());
            case OR -> checkDisjunction(expression.children());
            case NOT -> checkNegation((Expression.Not) expression);
            case APPLY -> checkApplication((Expression.Apply) expression);
            case LITERAL -> checkLists((Literal) expression, vocabulary.operation((Literal) expression, false));
            case EQUALITY -> expression.terms().forEach(this::refuseList);
            case CONDITIONAL, EXPANSION -> {}
        }
    }

    /** A checker whose errors also point at the use of the operator. */
    private KindChecker noting(Expression.Expansion expansion) {
        String note = "in this use of `::" + expansion.operator().name() + "`";
        return new KindChecker(vocabulary, kinds, error -> errors.accept(error.withNote(expansion.span(), note)));
    }

    private void checkNegation(Expression.Not not) {
        Kind kind = kinds.of(not.operand());
        if (kind == Kind.IMAGE || kind == Kind.LAYER) {
            errors.accept(
                    isCondition(not)
                            ? Diagnostic.error(
                                            not.span(),
                                            "the condition before `->` must be logic, and this is "
                                                    + kind.withArticle())
                                    .withHelp("`,` binds tighter than `->`: write from(...), (condition -> steps)")
                            : Diagnostic.error(
                                            not.span(), "only logic can be negated, and this is " + kind.withArticle())
                                    .withHelp("move the condition into a rule of its own, and negate that"));
        }
    }

    /** The negation that stands for an else has no {@code !} of its own. */
    private static boolean isCondition(Expression.Not not) {
        return not.span().equals(not.operand().span());
    }

    private void checkConjunction(List<Expression> goals) {
        Expression image = null;
        Expression layer = null;
        for (Expression goal : goals) {
            Kind kind = isMisapplied(goal) ? Kind.UNKNOWN : kinds.of(goal);
            if (kind == Kind.IMAGE && image != null) {
                errors.accept(
                        Diagnostic.error(goal.span(), "a second image in one conjunction")
                                .withNote(image.span(), "the first image")
                                .withHelp(
                                        "take files from an image with image::copy(source, destination); separate alternatives with `;`"));
            } else if (kind == Kind.IMAGE && layer != null) {
                errors.accept(Diagnostic.error(layer.span(), "this layer comes before its image")
                        .withNote(goal.span(), "the image")
                        .withHelp("write the image first"));
            }
            image = kind == Kind.IMAGE && image == null ? goal : image;
            layer = kind == Kind.LAYER && layer == null ? goal : layer;
        }
    }

    private void checkDisjunction(List<Expression> branches) {
        List<Kind> branchKinds = branches.stream().map(kinds::of).toList();
        int image = branchKinds.indexOf(Kind.IMAGE);
        if (image == 0 && Conditionals.lacksElse(branches)) {
            // If the condition holds the image, that is the error, and it has been reported.
            if (kinds.of(branches.get(0).children().get(0)) == Kind.LOGIC) {
                errors.accept(Diagnostic.error(branches.get(0).span(), "there is no image when this condition is false")
                        .withHelp("add an else: (condition -> from(...) ; from(...))"));
            }
            return;
        }
        for (int i = 0; image >= 0 && i < branches.size(); i++) {
            if (differsFromImage(branchKinds.get(i))) {
                errors.accept(
                        Diagnostic.error(
                                        branches.get(i).span(),
                                        "this branch is " + branchKinds.get(i).withArticle()
                                                + ", but another is an image")
                                .withNote(branches.get(image).span(), "the image")
                                .withHelp(
                                        "`,` binds tighter than `;`: put parentheses around the alternatives, or start each from an image"));
            }
        }
    }

    private void checkApplication(Expression.Apply apply) {
        Literal operator = apply.operator();
        Operation operation = vocabulary.operation(operator, true);
        if (operation == null) {
            return;
        }
        checkLists(operator, operation);
        Kind wanted = operation.operand();
        Kind given = kinds.of(apply.operand());
        if (wanted != null && !fits(operation, apply.operand())) {
            String operand = apply.operand() instanceof Literal literal && !Names.isGenerated(literal.name())
                    ? "`" + literal.name() + "`"
                    : "its operand";
            errors.accept(Diagnostic.error(
                            operator.span(),
                            "`::" + operator.name() + "` applies to " + wanted.withArticle() + ", but " + operand
                                    + " is " + given.withArticle())
                    .withHelp(
                            lacksFrom(apply, wanted, given)
                                    ? "start the rule of " + operand + " with from(...), or write (from(...), ...)::"
                                            + operator.name() + "(...)"
                                    : switch (wanted) {
                                        case IMAGE ->
                                            "`::` binds tighter than `,`: write (from(...), run(...))::"
                                                    + operator.name() + "(...)";
                                        case LAYER ->
                                            "apply it to the layers alone: from(...), (run(...), run(...))::"
                                                    + operator.name();
                                        case LOGIC, UNKNOWN -> "apply it to the goals that bind the variable";
                                    }));
        }
    }

    private boolean lacksFrom(Expression.Apply apply, Kind wanted, Kind given) {
        return wanted == Kind.IMAGE
                && given == Kind.LAYER
                && apply.operand() instanceof Literal literal
                && !Names.isGenerated(literal.name())
                && vocabulary.defines(literal);
    }

    private boolean fits(Operation operator, Expression operand) {
        return kinds.of(operand) == operator.operand() || kinds.of(operand) == Kind.UNKNOWN;
    }

    /**
     * Whether an operator is applied to the wrong kind. That has been reported, so the goal's kind must cause no more
     * errors.
     */
    private boolean isMisapplied(Expression goal) {
        if (!(goal instanceof Expression.Apply apply)) {
            return false;
        }
        Operation operator = vocabulary.operation(apply.operator(), true);
        return (operator != null && !fits(operator, apply.operand())) || isMisapplied(apply.operand());
    }

    private void checkLists(Literal call, @Nullable Operation operation) {
        for (int i = 0; i < call.arity(); i++) {
            if (operation == null || !operation.takesListAt(i)) {
                refuseList(call.terms().get(i));
            }
        }
    }

    private void refuseList(Term term) {
        if (term instanceof Term.ListOf) {
            errors.accept(Diagnostic.error(term.span(), "a list cannot stand here")
                    .withHelp("write one string; lists are for commands, for the sources of a copy, and for options"));
        }
    }

    private static boolean differsFromImage(Kind kind) {
        return kind == Kind.LOGIC || kind == Kind.LAYER;
    }
}
