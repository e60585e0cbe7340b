package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Rewrites clauses into the core language. Each {@code _} gets a name of its own, double negations are removed,
 * conditionals become disjunctions, and each use of a program's own operator is replaced by that operator's clauses.
 * {@link OperatorCycles} must have found no cycle.
 */
public final class Expander {
    private final Vocabulary vocabulary;
    private final Limits limits;
    private final List<Item.Clause> clauses = new ArrayList<>();
    // These hold the shape of each use of an operator on a helper. A shape that is met again gets a helper of its own.
    private final Set<String> metOnce = new HashSet<>();
    private final Map<String, String> repeated = new HashMap<>();
    private int serial;
    private long uses;

    public Expander(Vocabulary vocabulary, Limits limits) {
        this.vocabulary = vocabulary;
        this.limits = limits;
    }

    /** The rewritten clauses, and before each of them the helper clauses that it calls. */
    public List<Item.Clause> clauses() {
        return clauses;
    }

    /** A number for {@link Names#unique} that these clauses do not use. */
    public int nextSerial() {
        return serial++;
    }

    public void add(Item.Clause clause) {
        if (isGroundFact(clause)) {
            clauses.add(clause);
            return;
        }
        Substitution named = new Substitution(
                variable -> variable.isAnonymous() ? Names.unique("_", serial++) : variable.name(), literal -> literal);
        Literal head = named.rename(clause.head());
        Expression body = named.apply(clause.body());
        clauses.add(new Item.Clause(head, expand(body, new Occurrences(head.terms(), body), 0), clause.span()));
    }

    /** Whether the item is a fact that holds only strings, as nearly all in a large file are. */
    public static boolean isGroundFact(Item item) {
        return item instanceof Item.Clause clause && clause.isFact() && !hasVariables(clause.head());
    }

    private static boolean hasVariables(Literal head) {
        for (Term term : head.terms()) {
            if (!(term instanceof Term.Constant)) {
                return true;
            }
        }
        return false;
    }

    private Expression expand(Expression expression, Occurrences scope, int depth) {
        // Only expanding operators can exceed this depth, since each level of parentheses adds at most a `;` and a `,`.
        if (depth > 2 * limits.get(Limit.NESTING) + 2) {
            throw tooLarge(expression, "operators nest too deeply here", Limit.NESTING);
        } else if (expression instanceof Expression.Apply apply
                && !vocabulary.clausesOf(apply.operator()).isEmpty()) {
            return expandUse(apply, scope, depth);
        }
        List<Expression> children = new ArrayList<>();
        for (Expression child : expression.children()) {
            children.add(expand(child, scope, depth + 1));
        }
        Expression expanded = Substitution.withChildren(expression, children);
        if (expanded instanceof Expression.Conditional conditional) {
            return Conditionals.asDisjunction(conditional, scope.sharedBy(expression), this::nextSerial);
        }
        return expanded instanceof Expression.Not not ? negate(not.operand(), not.span()) : expanded;
    }

    /** The negation of an expanded goal, in its simplest form. */
    static Expression negate(Expression goal, Span span) {
        if (goal instanceof Expression.Not twice) {
            return twice.operand();
        } else if (goal instanceof Expression.Equality equality) {
            return new Expression.Equality(equality.left(), equality.right(), !equality.negated(), span);
        }
        return new Expression.Not(goal, span);
    }

    /**
     * A use that comes up again becomes a helper clause. Otherwise {@code S::outer :- S::inner ; S::inner, ...} would
     * double the work with each such definition.
     */
    private Expression expandUse(Expression.Apply use, Occurrences scope, int depth) {
        if (!(use.operand() instanceof Literal operand && Names.isGenerated(operand.name()))) {
            return unfold(use, scope, depth);
        }
        List<Term> shared = scope.sharedBy(use);
        String shape = shape(operand, use.operator(), shared);
        if (metOnce.add(shape)) {
            return unfold(use, scope, depth);
        }
        String name = repeated.get(shape);
        if (name == null) {
            name = Names.unique("use", serial++);
            clauses.add(new Item.Clause(new Literal(name, shared, use.span()), unfold(use, scope, depth), use.span()));
            repeated.put(shape, name);
        }
        return new Literal(name, shared, use.span());
    }

    /** A text that is the same for two uses just when they differ only in the names of their variables. */
    private static String shape(Literal operand, Literal operator, List<Term> shared) {
        Map<String, String> names = new HashMap<>();
        Substitution numbering = new Substitution(
                variable -> names.computeIfAbsent(variable.name(), first -> "V" + names.size()), literal -> literal);
        return Stream.of(
                        new Literal("operand", operand.terms(), operand.span()),
                        operator,
                        new Literal("shared", shared, operand.span()))
                .map(literal -> Printer.CANONICAL.print(numbering.rename(literal)))
                .collect(Collectors.joining(" ", operand.name() + " ", ""));
    }

    private Expression unfold(Expression.Apply use, Occurrences scope, int depth) {
        if (++uses > limits.get(Limit.ANSWERS) / 4 + 100) {
            throw tooLarge(use, "`::" + use.operator().name() + "` unfolds into too many operators", Limit.ANSWERS);
        }
        List<Item.OperatorClause> definition = vocabulary.clausesOf(use.operator());
        Expression operand = expand(use.operand(), scope, depth + 1);
        boolean isHelper = use.operand() instanceof Literal literal
                && Names.isGenerated(literal.name())
                && scope.sharedBy(literal).size() == literal.arity();
        if (!isHelper
                && definition.stream()
                                .mapToInt(clause -> mentions(clause.body(), clause.operand()))
                                .sum()
                        > 1) {
            // The operand becomes a helper clause. Copying it for each mention would double the clause with every
            // operator in a chain.
            Literal helper = new Literal(
                    Names.unique("operand", serial++),
                    scope.sharedBy(use.operand()),
                    use.operand().span());
            clauses.add(new Item.Clause(helper, operand, operand.span()));
            operand = helper;
        }
        List<Term> shared = scope.sharedBy(use);
        List<Expression> branches = new ArrayList<>();
        for (Item.OperatorClause clause : definition) {
            Expression instance = instantiate(clause, use, operand);
            branches.add(expand(instance, new Occurrences(shared, instance), depth));
        }
        return branches.size() == 1 ? branches.get(0) : new Expression.Or(branches, use.span());
    }

    private Expression instantiate(Item.OperatorClause clause, Expression.Apply use, Expression operand) {
        int instance = serial++;
        // The parameter is renamed to the caller's variable, so that a variable which is local to a negation stays
        // local.
        Map<String, String> callers = new HashMap<>();
        List<Integer> equated = new ArrayList<>();
        for (int i = 0; i < clause.head().arity(); i++) {
            if (!(clause.head().terms().get(i) instanceof Term.Variable parameter
                    && !parameter.isAnonymous()
                    && use.terms().get(i) instanceof Term.Variable argument
                    && callers.putIfAbsent(parameter.name(), argument.name()) == null)) {
                equated.add(i);
            }
        }
        Substitution substitution = new Substitution(
                variable -> callers.getOrDefault(
                        variable.name(), Names.unique(variable.name(), variable.isAnonymous() ? serial++ : instance)),
                literal -> isMention(literal, clause.operand()) ? operand : literal);
        Literal head = substitution.rename(clause.head());
        List<Expression> arguments = new ArrayList<>();
        for (int i : equated) {
            arguments.add(new Expression.Equality(
                    head.terms().get(i),
                    use.terms().get(i),
                    false,
                    use.operator().span()));
        }
        return new Expression.Expansion(
                head,
                new Expression.And(arguments, use.span()),
                substitution.apply(clause.body()),
                use.operator().span());
    }

    private static int mentions(Expression body, String operand) {
        return body instanceof Literal literal && isMention(literal, operand)
                ? 1
                : body.children().stream()
                        .mapToInt(child -> mentions(child, operand))
                        .sum();
    }

    static boolean isMention(Literal literal, String operand) {
        return literal.arity() == 0 && literal.name().equals(operand);
    }

    private static ModusException tooLarge(Expression place, String message, Limit limit) {
        return new ModusException(Diagnostic.error(place.span(), message).withHelp(limit.advice()));
    }
}
