package dev.modus;

import dev.modus.explain.WhyNot;
import dev.modus.logic.Arg;
import dev.modus.logic.Question;
import dev.modus.logic.Renumbering;
import dev.modus.logic.Rule;
import dev.modus.logic.RuleBase;
import dev.modus.logic.Tuple;
import dev.modus.plan.Plan;
import dev.modus.planner.Planner;
import dev.modus.planner.Tag;
import dev.modus.planner.TagTemplate;
import dev.modus.proof.Proof;
import dev.modus.prover.Claim;
import dev.modus.prover.ProofTrees;
import dev.modus.prover.Prover;
import dev.modus.solver.Answer;
import dev.modus.solver.Budget;
import dev.modus.solver.Solver;
import dev.modus.solver.Unbound;
import dev.modus.source.Diagnostic;
import dev.modus.source.Diagnostics;
import dev.modus.source.ModusException;
import dev.modus.syntax.Expression;
import dev.modus.syntax.Printer;
import dev.modus.syntax.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** One run of a query through the stages: solve, prove, plan or explain. */
final class Inquiry {
    private final Expression goal;
    private final QuerySettings settings;
    private final Budget budget;
    private final Question question;
    private final Rule rule;
    private final Tuple call;
    private final Solver solver;

    Inquiry(RuleBase rules, Expression goal, QuerySettings settings, Budget budget) {
        this.goal = goal;
        this.settings = settings;
        this.budget = budget;
        this.question = rules.ask(goal, List.copyOf(settings.parameters.keySet()), settings.limits);
        this.rule = question.predicate().rules().get(0);
        this.solver = new Solver(settings.platform, budget);
        Map<Arg, Arg> given = new LinkedHashMap<>();
        settings.parameters.forEach((name, value) -> {
            if (question.positionOf(name) < 0) {
                throw new ModusException(
                        Diagnostic.error(goal.span(), "the query has no variable `" + name + "` to bind"));
            }
            given.put(rule.head().get(question.positionOf(name)), new Arg.Value(value));
        });
        this.call = rule.head().map(new Renumbering(arg -> given.getOrDefault(arg, arg)));
    }

    List<String> variables() {
        return question.variables().stream().map(Term.Variable::name).toList();
    }

    List<Map<String, String>> bindings() {
        List<String> names = variables();
        List<Map<String, String>> bindings = new ArrayList<>();
        for (Tuple values : byVariables(answers()).keySet()) {
            Map<String, String> binding = new LinkedHashMap<>();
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
        Question.ImageGoal image = question.image();
        List<Claim> claims = image == null
                ? Prover.prove(
                        solver,
                        budget,
                        question.predicate(),
                        List.copyOf(byVariables(someAnswers()).keySet()),
                        true)
                : Prover.prove(
                        solver,
                        budget,
                        image.predicate(),
                        List.copyOf(byImage(image).keySet()),
                        true);
        if (image != null) {
            new Planner(budget).warnOfTies(claims, settings.warnings);
        }
        return ProofTrees.of(claims, goal);
    }

    Plan plan() {
        Question.ImageGoal image = question.image();
        if (image == null) {
            throw new ModusException(question.notAnImage());
        }
        List<TagTemplate> templates = settings.tags.stream()
                .map(template -> new TagTemplate(template, question))
                .toList();
        SortedMap<Tuple, List<Tuple>> instances = byImage(image);
        List<List<Tag>> tags = new ArrayList<>(instances.size());
        for (List<Tuple> answers : instances.values()) {
            List<Tag> filled = new ArrayList<>(templates.size());
            for (TagTemplate template : templates) {
                answers.stream().sorted().forEach(answer -> filled.add(template.fill(answer)));
            }
            tags.add(filled);
        }
        List<Claim> claims = Prover.prove(solver, budget, image.predicate(), List.copyOf(instances.keySet()), false);
        Planner planner = new Planner(budget);
        Plan plan = planner.plan(settings.platform, claims, tags);
        planner.warnOfTies(claims, settings.warnings);
        return plan;
    }

    private List<Tuple> answers() {
        solver.trace(settings.trace);
        List<Answer> answers = solver.answers(rule, call);
        solver.trace(null);
        Diagnostics stuck = new Diagnostics();
        List<Tuple> rows = new ArrayList<>(answers.size());
        for (Answer answer : answers) {
            if (!answer.waiting().isEmpty()) {
                stuck.accept(Unbound.inGoal(answer));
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

    private SortedMap<Tuple, List<Tuple>> byVariables(List<Tuple> answers) {
        SortedMap<Tuple, List<Tuple>> groups =
                group(answers, 0, question.variables().size());
        for (Tuple values : groups.keySet()) {
            if (values.firstVariable() >= 0) {
                throw new ModusException(Unbound.inAnswer(question.variables().get(values.firstVariable())));
            }
        }
        return groups;
    }

    private SortedMap<Tuple, List<Tuple>> byImage(Question.ImageGoal image) {
        SortedMap<Tuple, List<Tuple>> groups =
                group(someAnswers(), question.variables().size(), call.size());
        for (Tuple args : groups.keySet()) {
            int open = args.firstVariable();
            if (open >= 0) {
                throw new ModusException(Unbound.inHead(
                        solver, image.predicate(), args, open, image.terms().get(open)));
            }
        }
        return groups;
    }

    /** The answers by their arguments from {@code from} up to {@code to}. */
    private static SortedMap<Tuple, List<Tuple>> group(List<Tuple> answers, int from, int to) {
        SortedMap<Tuple, List<Tuple>> groups = new TreeMap<>();
        for (Tuple answer : answers) {
            groups.computeIfAbsent(answer.slice(from, to), key -> new ArrayList<>(1))
                    .add(answer);
        }
        return groups;
    }
}
