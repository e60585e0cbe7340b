package dev.modus;

import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.explain.Warnings;
import dev.modus.internal.solve.explain.WhyNot;
import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.CompiledQuery;
import dev.modus.internal.solve.logic.Renumbering;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.logic.UnsetParameters;
import dev.modus.internal.solve.planner.DockerfileInputs;
import dev.modus.internal.solve.planner.Planner;
import dev.modus.internal.solve.planner.Tag;
import dev.modus.internal.solve.planner.TagTemplate;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.ProofTrees;
import dev.modus.internal.solve.prover.Prover;
import dev.modus.internal.solve.solver.Answer;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.internal.solve.solver.UnboundErrors;
import dev.modus.internal.source.Diagnostics;
import dev.modus.plan.Plan;
import dev.modus.proof.Proof;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/** One run of a query through the stages: solve, prove, plan or explain. */
final class QueryEvaluation {
    private final RuleBase rules;
    private final Expression goal;
    private final QuerySettings settings;
    private final Budget budget;
    private final CompiledQuery query;
    private final Rule rule;
    private final Tuple call;
    private final Solver solver;

    QueryEvaluation(RuleBase rules, Expression goal, QuerySettings settings, Budget budget) {
        this.rules = rules;
        this.goal = goal;
        this.settings = settings;
        this.budget = budget;
        this.query = rules.ask(goal, List.copyOf(settings.parameters.keySet()), settings.limits);
        this.rule = query.predicate().rules().get(0);
        this.solver = new Solver(platforms(), budget);
        Map<Arg, Arg> given = new LinkedHashMap<>();
        settings.parameters.forEach((name, value) -> {
            if (query.positionOf(name) < 0) {
                throw new ModusException(
                        Diagnostic.error(goal.span(), "the query has no variable `" + name + "` to bind"));
            }
            given.put(rule.head().get(query.positionOf(name)), new Arg.Value(value));
        });
        this.call = rule.head().map(new Renumbering(arg -> given.getOrDefault(arg, arg)));
    }

    List<String> variables() {
        return query.variables().stream().map(Term.Variable::name).toList();
    }

    List<Map<String, String>> bindings() {
        List<String> names = variables();
        List<Map<String, String>> bindings = new ArrayList<>();
        for (Tuple values : byVariables(answers())) {
            Map<String, String> binding = new LinkedHashMap<>(2 * names.size());
            for (int i = 0; i < names.size(); i++) {
                binding.put(names.get(i), Objects.requireNonNull(values.text(i)));
            }
            bindings.add(Collections.unmodifiableMap(binding));
        }
        return bindings;
    }

    Optional<Diagnostic> whyNot() {
        return answers().isEmpty() ? Optional.of(explanation()) : Optional.empty();
    }

    List<Proof> proofs() {
        CompiledQuery.ImageGoal image = query.image();
        List<Claim> claims = image == null
                ? Prover.prove(solver, budget, query.predicate(), byVariables(someAnswers()), true)
                : Prover.prove(solver, budget, image.predicate(), byImage(someAnswers(), image), true);
        if (image != null) {
            planner().warnOfTies(claims, settings.warnings);
        }
        return ProofTrees.of(claims, goal);
    }

    /** Makes one plan for several queries, which have their budget and settings in common. */
    static Plan plan(List<QueryEvaluation> queries, Warnings warnings) {
        // An image that two queries ask for is planned once, with the tags from both.
        Map<String, Integer> positions = new HashMap<>();
        List<Claim> claims = new ArrayList<>();
        List<List<Tag>> tags = new ArrayList<>();
        for (QueryEvaluation query : queries) {
            query.proveImages((claim, named) -> {
                Integer known = queries.size() == 1 ? null : positions.putIfAbsent(claim.toString(), claims.size());
                if (known == null) {
                    claims.add(claim);
                    tags.add(named);
                } else {
                    tags.get(known).addAll(named);
                }
            });
        }
        queries.forEach(each -> warnings.ofQuery(each.query.predicate(), each.solver));
        warnings.ofProofs(claims);
        QueryEvaluation first = queries.get(0);
        Planner planner = first.planner();
        Plan plan = planner.plan(first.settings.platform, claims, tags);
        planner.warnOfTies(claims, first.settings.warnings);
        return plan;
    }

    private Platforms platforms() {
        return new Platforms(settings.platform, settings.buildPlatform);
    }

    private Planner planner() {
        return new Planner(
                budget, platforms(), new DockerfileInputs(rules, solver, budget, settings.context, settings.warnings));
    }

    /** Hands over the proof of each image, with the tags that the settings ask for. */
    private void proveImages(BiConsumer<Claim, List<Tag>> images) {
        CompiledQuery.ImageGoal image = query.image();
        if (image == null) {
            throw new ModusException(query.notAnImage());
        }
        List<TagTemplate> templates = settings.tags.stream()
                .map(template -> new TagTemplate(template, query))
                .toList();
        List<Tuple> answers = someAnswers();
        List<Tuple> instances = byImage(answers, image);
        Map<Tuple, List<Tuple>> answersOf = new HashMap<>();
        if (!templates.isEmpty()) {
            for (Tuple answer : answers.stream().sorted().toList()) {
                answersOf
                        .computeIfAbsent(imageOf(answer), first -> new ArrayList<>(1))
                        .add(answer);
            }
        }
        List<List<Tag>> tags = new ArrayList<>(instances.size());
        for (Tuple instance : instances) {
            List<Tag> filled = new ArrayList<>(templates.size());
            for (TagTemplate template : templates) {
                answersOf.getOrDefault(instance, List.of()).forEach(answer -> filled.add(template.fill(answer)));
            }
            tags.add(filled);
        }
        List<Claim> claims = Prover.prove(solver, budget, image.predicate(), instances, false);
        for (int i = 0; i < claims.size(); i++) {
            images.accept(claims.get(i), tags.get(i));
        }
    }

    private List<Tuple> answers() {
        solver.trace(settings.trace);
        List<Answer> answers = solver.answers(rule, call);
        solver.trace(null);
        Diagnostics stuck = new Diagnostics();
        List<Tuple> rows = new ArrayList<>(answers.size());
        for (Answer answer : answers) {
            if (!answer.delayed().isEmpty()) {
                stuck.accept(UnsetParameters.among(answer.delayed())
                        .orElseGet(() -> UnboundErrors.traced(UnboundErrors.inGoal(answer), rules, query.predicate())));
            }
            rows.add(answer.args());
        }
        stuck.throwIfErrors();
        return rows;
    }

    private List<Tuple> someAnswers() {
        List<Tuple> answers = answers();
        if (answers.isEmpty()) {
            throw new NoAnswerException(explanation());
        }
        return answers;
    }

    private Diagnostic explanation() {
        WhyNot.Explanation why = WhyNot.explain(solver, rule, call);
        String asked = Printer.withValues(settings.parameters::get).print(goal);
        return new Diagnostic(Diagnostic.Severity.ERROR, "no answer to " + asked, why.culprit(), why.notes(), null);
    }

    private List<Tuple> byVariables(List<Tuple> answers) {
        int variables = query.variables().size();
        List<Tuple> rows = sortedParts(answers, answer -> answer.slice(0, variables));
        for (Tuple values : rows) {
            if (values.firstVariable() >= 0) {
                throw new ModusException(UnboundErrors.traced(
                        UnboundErrors.inAnswer(query.variables().get(values.firstVariable())),
                        rules,
                        query.predicate()));
            }
        }
        return rows;
    }

    private List<Tuple> byImage(List<Tuple> answers, CompiledQuery.ImageGoal image) {
        List<Tuple> instances = sortedParts(answers, this::imageOf);
        for (Tuple args : instances) {
            int open = args.firstVariable();
            if (open >= 0) {
                throw new ModusException(UnboundErrors.inHead(
                        solver, image.predicate(), args, open, image.terms().get(open)));
            }
        }
        return instances;
    }

    /** An answer holds the values of the query's variables, and then the arguments of its image literal. */
    private Tuple imageOf(Tuple answer) {
        return answer.slice(query.variables().size(), call.size());
    }

    /** Takes the same part of each answer, and returns the distinct ones in order. */
    private static List<Tuple> sortedParts(List<Tuple> answers, UnaryOperator<Tuple> part) {
        List<Tuple> parts = new ArrayList<>(answers);
        parts.replaceAll(part);
        Collections.sort(parts);
        List<Tuple> distinct = new ArrayList<>(parts.size());
        for (Tuple each : parts) {
            if (distinct.isEmpty() || !each.equals(distinct.get(distinct.size() - 1))) {
                distinct.add(each);
            }
        }
        return distinct;
    }
}
