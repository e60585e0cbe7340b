package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.analysis.Expander;
import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Predicate.Role;
import dev.modus.internal.source.Diagnostics;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Compiles a query into one more rule on top of a program. */
final class QueryCompiler {
    private static final String NAME = "query";

    private final Compilation program;
    private final Limits limits;
    private final Diagnostics diagnostics;

    QueryCompiler(Compilation program, Limits limits, Diagnostics diagnostics) {
        this.program = program;
        this.limits = limits;
        this.diagnostics = diagnostics;
    }

    CompiledQuery compile(Expression query, List<String> parameters) {
        Span span = query.span();
        Map<String, Term.Variable> variables = new LinkedHashMap<>();
        query.forEachVariable(variable -> {
            if (parameters.contains(variable.name())) {
                variables.putIfAbsent(variable.name(), variable);
            }
        });
        Expander expander = new Expander(program.vocabulary(), limits);
        expander.add(new Item.Clause(
                new Literal(Names.unique(NAME, expander.nextSerial()), List.copyOf(variables.values()), span),
                query,
                span));
        Compilation compilation = new Compilation(program.vocabulary(), program, expander, diagnostics);
        Expression body = expander.clauses().get(expander.clauses().size() - 1).body();
        collectVisible(body, variables);

        List<Expression> goals = new ArrayList<>();
        flatten(body, goals);
        List<Expression> building = goals.stream()
                .filter(goal -> compilation.kinds().of(goal) != Kind.LOGIC)
                .toList();
        List<Term> head = new ArrayList<>(variables.values());
        CompiledQuery.ImageGoal image = null;
        if (building.size() == 1
                && building.get(0) instanceof Literal literal
                && compilation.kinds().of(literal) == Kind.IMAGE) {
            List<Expression> naming = new ArrayList<>();
            List<Term> arguments = mapStrings(literal.terms(), term -> {
                if (!(term instanceof Term.Format)) {
                    return term;
                }
                Term variable = freshVariable(compilation, term);
                naming.add(new Expression.Equality(variable, term, false, term.span()));
                return variable;
            });
            Literal call = new Literal(literal.name(), arguments, literal.span());
            goals.replaceAll(goal -> compilation.kinds().of(goal) == Kind.IMAGE ? call : goal);
            goals.addAll(naming);
            head.addAll(withoutLists(arguments));
            image = new CompiledQuery.ImageGoal(imagePredicate(compilation, call), withoutLists(literal.terms()));
        }
        Predicate predicate = compilation.create(
                Culprits.QUERY, head.size(), compilation.kinds().of(body), Role.CLOSED);
        RuleCompiler.compile(compilation, predicate, head, new Expression.And(goals, span), span);
        compilation.compileClauses(1);
        compilation.finish(diagnostics);
        return new CompiledQuery(
                predicate, List.copyOf(variables.values()), image, notAnImage(building, compilation, span), span);
    }

    /** A query may ask for {@code from(...)}, which is a step and not a predicate, so it is wrapped in a predicate. */
    private static Predicate imagePredicate(Compilation compilation, Literal call) {
        if (compilation.vocabulary().defines(call)) {
            return compilation.predicate(call, null);
        }
        List<Term> arguments = mapStrings(call.terms(), term -> freshVariable(compilation, term));
        List<Term> head = withoutLists(arguments);
        Predicate base = compilation.create(call.name(), head.size(), Kind.IMAGE, Role.NAMED);
        RuleCompiler.compile(compilation, base, head, new Literal(call.name(), arguments, call.span()), call.span());
        return base;
    }

    private static Term freshVariable(Compilation compilation, Term place) {
        return new Term.Variable(Names.unique("_", compilation.nextSerial()), place.span());
    }

    /** Changes each argument, or each item if it is a list. */
    private static List<Term> mapStrings(List<Term> terms, UnaryOperator<Term> change) {
        return terms.stream()
                .map(term -> term instanceof Term.ListOf list
                        ? new Term.ListOf(mapStrings(list.items(), change), list.span())
                        : change.apply(term))
                .toList();
    }

    /** A predicate takes only strings, so each flag of {@code dockerfile} becomes an argument of its own. */
    private static List<Term> withoutLists(List<Term> terms) {
        return terms.stream()
                .flatMap(term -> term instanceof Term.ListOf list ? list.items().stream() : Stream.of(term))
                .toList();
    }

    private static Diagnostic notAnImage(List<Expression> building, Compilation compilation, Span query) {
        String help = "ask for one image literal, plus any logic, such as app(X), X != \"debug\"";
        if (building.isEmpty()) {
            return Diagnostic.error(query, "the query holds no image, only logic")
                    .withHelp(help + "; `modus query` and `modus proof` answer logic");
        }
        if (building.size() == 1
                && building.get(0) instanceof Literal call
                && compilation.vocabulary().defines(call)
                && compilation.kinds().of(call) == Kind.LAYER) {
            Span place = compilation.predicate(call, null).rules().stream()
                    .filter(rule -> !rule.isFact())
                    .map(Rule::span)
                    .findFirst()
                    .orElse(query);
            return Diagnostic.error(place, "`" + call.name() + "` has no `from`, so it is a layer and not an image")
                    .withHelp("start its body with a base, such as from(\"alpine\"), or with another image rule");
        }
        return Diagnostic.error(
                        building.get(building.size() - 1).span(),
                        "a query to build holds exactly one image literal, and no layer or operator")
                .withHelp(help + "; put anything more in a rule");
    }

    private void collectVisible(Expression expression, Map<String, Term.Variable> variables) {
        if (expression instanceof Expression.Not
                || (expression instanceof Expression.Equality equality && equality.negated())) {
            return;
        }
        List<Term> terms = expression.terms();
        Operation operation = expression instanceof Expression.Apply apply
                ? program.vocabulary().operation(apply.operator(), true)
                : null;
        if (operation != null && (operation.operand() == Kind.LOGIC || operation == Operation.EACH)) {
            terms = terms.subList(1, terms.size());
        } else {
            expression.children().forEach(child -> collectVisible(child, variables));
        }
        for (Term term : terms) {
            term.forEachVariable(variable -> {
                if (!Names.isGenerated(variable.name())) {
                    variables.putIfAbsent(variable.name(), variable);
                }
            });
        }
    }

    private static void flatten(Expression expression, List<Expression> goals) {
        if (expression instanceof Expression.And) {
            expression.children().forEach(child -> flatten(child, goals));
        } else {
            goals.add(expression);
        }
    }
}
