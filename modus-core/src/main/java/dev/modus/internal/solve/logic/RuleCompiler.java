package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.analysis.Occurrences;
import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Part.Merging;
import dev.modus.internal.solve.logic.Predicate.Role;
import dev.modus.internal.solve.logic.Relation.Primitive;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;

/**
 * Flattens one expanded clause. A disjunction, a negation or an aggregate becomes a helper predicate over the variables
 * that it shares with the rest, so the solver tables it like any other and no body is ever multiplied out.
 */
final class RuleCompiler {
    private final Compilation compilation;
    private final Predicate owner;
    private final Expression body;
    private final Occurrences occurrences;
    private final GoalList goals;
    private final List<Part.Call> calls = new ArrayList<>();
    private int layers;

    private RuleCompiler(Compilation compilation, Predicate owner, List<Term> head, Expression body) {
        this.compilation = compilation;
        this.owner = owner;
        this.body = body;
        this.occurrences = new Occurrences(head, body);
        this.goals = new GoalList(owner, compilation::nextSerial);
    }

    /** Adds the rule to its predicate. */
    static void compile(Compilation compilation, Predicate owner, List<Term> head, Expression body, Span span) {
        RuleCompiler compiler = new RuleCompiler(compilation, owner, head, body);
        GoalList goals = compiler.goals;
        Tuple headArgs = goals.args(head);
        List<Part> parts = compiler.parts(body, Merging.AS_CALLER);
        owner.add(new Rule(
                owner,
                owner.rules.size(),
                headArgs,
                goals.finish(),
                goals.variables(),
                parts,
                compiler.calls,
                compiler.layers,
                span));
    }

    private List<Part> parts(Expression expression, Merging merging) {
        return switch (expression.type()) {
            case AND -> {
                List<Part> parts = new ArrayList<>();
                expression.children().forEach(child -> parts.addAll(parts(child, merging)));
                yield parts;
            }
            case OR -> List.of(callHelper(expression, expression.children(), merging));
            case CONDITIONAL -> throw new IllegalStateException("the expander leaves no conditional");
            case EXPANSION -> List.of(expansion((Expression.Expansion) expression, merging));
            case NOT -> List.of(negation(expression, ((Expression.Not) expression).operand()));
            case EQUALITY -> List.of(equality((Expression.Equality) expression));
            case APPLY -> List.of(application((Expression.Apply) expression, merging));
            case LITERAL -> List.of(literal((Literal) expression, merging));
        };
    }

    private Part expansion(Expression.Expansion expansion, Merging merging) {
        // The equalities that pass the arguments become goals, but proofs do not show them.
        parts(expansion.arguments(), merging);
        return new Part.Expansion(expansion.operator(), parts(expansion.body(), merging));
    }

    private Part literal(Literal literal, Merging merging) {
        Builtin builtin = compilation.vocabulary().builtin(literal);
        Operation step = compilation.vocabulary().operation(literal, false);
        if (builtin != null) {
            goals.addCall(new Relation.Computed(builtin), literal);
            return new Part.Check(literal);
        } else if (step != null) {
            return operation(step, literal, literal, merging);
        } else if (!compilation.vocabulary().defines(literal)) {
            return unknown(literal, false);
        }
        Predicate callee = compilation.predicate(literal, owner);
        if (callee.kind() == Kind.LOGIC && !isWholeBody(literal) && hasSingleVariable(literal)) {
            // A helper hides the variable that is used only here, so {@code p(X, _)} has one answer for each X.
            return callHelper(literal, List.of(literal), merging);
        }
        return call(callee, goals.addCall(callee, literal), merging);
    }

    private Part application(Expression.Apply apply, Merging merging) {
        Operation operation = compilation.vocabulary().operation(apply.operator(), true);
        if (operation == null) {
            parts(apply.operand(), merging);
            return unknown(apply.operator(), true);
        }
        return operation(operation, apply.operator(), apply, merging);
    }

    /** Compiles a step or a built-in operator. {@code whole} is the call together with its operand, if it has one. */
    private Part operation(Operation operation, Literal call, Expression whole, Merging merging) {
        return switch (operation) {
            case FROM, DOWNLOAD, GIT, CONTEXT, MOUNT -> effect(operation, call, List.of());
            case MOUNT_FROM -> effect(operation, call, copySource(operandOf(whole)));
            // A Dockerfile is read only once a proof is chosen, so it counts as one layer.
            case DOCKERFILE, RUN, SCRIPT, COPY, UNPACK, WRITE, MKDIR -> layer(operation, call, List.of(), merging);
            case COPY_FROM, UNPACK_FROM -> layer(operation, call, copySource(operandOf(whole)), merging);
            case MERGE -> layer(operation, call, parts(operandOf(whole), Merging.MERGED), merging);
            case EACH -> each((Expression.Apply) whole, merging);
            case JOIN, COUNT, MAX, MIN, SUM, NEWEST, OLDEST ->
                aggregate((Expression.Apply) whole, Relation.Aggregator.valueOf(operation.name()));
            case SET_ENV,
                    SET_LABEL,
                    SET_USER,
                    SET_WORKDIR,
                    SET_ENTRYPOINT,
                    SET_CMD,
                    APPEND_PATH,
                    PREPEND_PATH,
                    IN_WORKDIR,
                    IN_ENV,
                    TAG,
                    SET_EXPOSE,
                    SET_VOLUME,
                    SET_STOPSIGNAL,
                    SET_HEALTHCHECK,
                    SET_SHELL,
                    IN_USER,
                    CHOWN,
                    CHMOD,
                    WITH_CACHE,
                    WITH_SECRET,
                    WITH_SSH,
                    WITHOUT_NETWORK,
                    NO_CACHE,
                    CACHE_KEY,
                    CACHE_KEY_FROM,
                    INHERIT_SHELL,
                    SET_ANNOTATION,
                    SET_SHELL_CMD,
                    SET_SHELL_ENTRYPOINT,
                    CLEAR_CMD,
                    CLEAR_ENTRYPOINT,
                    SET_ONBUILD,
                    SET_AUTHOR,
                    EXPAND,
                    JOIN_LINES,
                    EXCLUDE,
                    PARENTS,
                    LINK,
                    WITH_SECRET_ENV,
                    WITH_TMPFS ->
                effect(
                        operation,
                        call,
                        whole instanceof Expression.Apply apply ? parts(apply.operand(), merging) : List.of());
        };
    }

    private static Expression operandOf(Expression application) {
        return ((Expression.Apply) application).operand();
    }

    /** Compiles the image that {@code ::copy} reads from as a single call, so that it is proved and planned once. */
    private List<Part> copySource(Expression image) {
        return image instanceof Literal literal && compilation.vocabulary().defines(literal)
                ? parts(image, Merging.UNMERGED)
                : List.of(callHelper(image, List.of(image), Merging.UNMERGED));
    }

    /** An effect that adds one layer to the rule's cost, unless it is inside a merge. */
    private Part layer(Operation operation, Literal syntax, List<Part> operand, Merging merging) {
        layers += merging == Merging.MERGED ? 0 : 1;
        return effect(operation, syntax, operand);
    }

    private Part effect(Operation operation, Literal syntax, List<Part> operand) {
        goals.demandValues(syntax);
        return new Part.Effect(operation, syntax, operand);
    }

    private Part equality(Expression.Equality equality) {
        if (!equality.negated()) {
            goals.addEquality(equality);
        } else if (equality.terms().stream().noneMatch(term -> term instanceof Term.Format)
                && occurrences.sharedBy(equality).size()
                        == equality.terms().stream()
                                .filter(term -> term instanceof Term.Variable)
                                .count()) {
            goals.add(Primitive.DIFFERENT, equality.terms(), equality);
        } else {
            return negation(
                    equality, new Expression.Equality(equality.left(), equality.right(), false, equality.span()));
        }
        return new Part.Check(equality);
    }

    private Part negation(Expression syntax, Expression operand) {
        List<Term> shared = occurrences.sharedBy(operand);
        goals.add(new Relation.Negation(helper(Role.CLOSED, shared, List.of(operand))), shared, syntax);
        return new Part.Check(syntax);
    }

    private Part aggregate(Expression.Apply apply, Relation.Aggregator aggregator) {
        Term collected = apply.terms().get(0);
        Term.Variable value = goals.freshVariable(collected.span());
        Expression.Equality naming = new Expression.Equality(value, collected, false, collected.span());
        Expression inside = new Expression.And(List.of(apply.operand(), naming), apply.span());
        List<Term> terms = new ArrayList<>(occurrences.sharedBy(inside));
        List<Term> head = new ArrayList<>(terms);
        head.add(value);
        terms.addAll(apply.terms().subList(1, apply.terms().size()));
        goals.add(new Relation.Aggregate(helper(Role.CLOSED, head, List.of(inside)), aggregator), terms, apply);
        return new Part.Check(apply);
    }

    /** The layers become a helper with the repeated values as its last arguments. Proofs show each round as an operator. */
    private Part each(Expression.Apply apply, Merging merging) {
        Term written = apply.terms().get(0);
        List<Term> values = new ArrayList<>();
        List<Expression> naming = new ArrayList<>();
        for (Term term : written instanceof Term.ListOf list ? list.items() : List.of(written)) {
            Term value = goals.freshVariable(term.span());
            values.add(value);
            naming.add(new Expression.Equality(value, term, false, term.span()));
        }
        Expression round = new Expression.Expansion(
                apply.operator(), new Expression.And(naming, written.span()), apply.operand(), apply.span());
        List<Term> shared = occurrences.sharedBy(round);
        List<Term> head = new ArrayList<>(shared);
        head.addAll(values);
        Predicate helper = helper(Role.CLOSED, head, List.of(round));
        return call(helper, goals.add(new Relation.Each(helper), shared, apply), merging);
    }

    private Part callHelper(Expression whole, List<Expression> branches, Merging merging) {
        List<Term> shared = occurrences.sharedBy(whole);
        Predicate helper = helper(Role.HELPER, shared, branches);
        return call(helper, goals.add(helper, shared, whole), merging);
    }

    private Predicate helper(Role role, List<Term> head, List<Expression> branches) {
        Kind kind = branches.stream().map(compilation.kinds()::of).reduce(Kind.LOGIC, Kind::join);
        Predicate helper = compilation.create(owner.name(), head.size(), kind, role);
        for (Expression branch : branches) {
            compile(compilation, helper, head, branch, branch.span());
        }
        return helper;
    }

    private Part call(Predicate callee, Goal goal, Merging merging) {
        Part.Call call = new Part.Call(
                calls.size(),
                callee,
                goal.args(),
                callee.kind() == Kind.LAYER ? merging : Merging.UNMERGED,
                goal.relation() instanceof Relation.Each);
        calls.add(call);
        return call;
    }

    private Part unknown(Literal call, boolean operator) {
        var vocabulary = compilation.vocabulary();
        owner.unknownNames.add(() -> vocabulary.unknown(call, operator));
        return new Part.Check(call);
    }

    @SuppressWarnings("ReferenceEquality") // The very node, and without walking the tree.
    private boolean isWholeBody(Expression expression) {
        return expression == body;
    }

    private boolean hasSingleVariable(Literal literal) {
        return literal.terms().stream()
                .anyMatch(term -> term instanceof Term.Variable variable && occurrences.isSingle(variable));
    }
}
