package dev.modus;

import dev.modus.internal.dockerfile.syntax.ContextFiles;
import dev.modus.internal.lang.builtin.OpenStreams;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.solve.explain.Warnings;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.proof.Proof;
import dev.modus.proof.TraceEvent;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A goal to solve against a {@link Program}. It is immutable: each setting gives a new query. Each result is solved
 * afresh, on the calling thread, and a fault, a limit or a cancellation is thrown as a {@link ModusException}.
 */
public final class Query {
    private final RuleBase rules;
    private final List<Expression> goals;
    private final QuerySettings settings;

    Query(RuleBase rules, List<Expression> goals, QuerySettings settings) {
        this.rules = rules;
        this.goals = List.copyOf(goals);
        this.settings = settings;
    }

    /**
     * Asks this query and another of the same program together, under this one's settings. Their images make one plan,
     * and their answers and proofs follow each other. Each must have an answer for there to be a plan.
     */
    public Query and(Query other) {
        if (!rules.equals(other.rules) || !other.settings.parameters.equals(settings.parameters)) {
            throw new IllegalArgumentException("join queries of one program, and bind their variables afterwards");
        }
        return new Query(
                rules, Stream.concat(goals.stream(), other.goals.stream()).toList(), settings);
    }

    /** The queries that {@link #and} joined, or else this one alone. */
    public List<Query> parts() {
        return goals.stream()
                .map(goal -> new Query(rules, List.of(goal), settingsFor(goal)))
                .toList();
    }

    /** Gives variables their values, as {@link Program#withFacts} converts them. A value is never parsed. */
    public Query bind(Map<String, ?> values) {
        Map<String, String> all = new HashMap<>(settings.parameters);
        values.forEach((name, value) -> all.put(name, JavaValues.text(value)));
        return with(changed -> changed.parameters = all);
    }

    /** Sets what {@code target_platform} gives and the plan is for. The default is {@link Platform#host()}. */
    public Query platform(Platform platform) {
        return with(changed -> changed.platform = platform);
    }

    /**
     * Sets what {@code build_platform} gives and {@code from(Reference, "build")} means. Pass the builder's own platform. The
     * default is {@link Platform#host()}.
     */
    public Query buildPlatform(Platform platform) {
        return with(changed -> changed.buildPlatform = platform);
    }

    /**
     * Sets the folder in which {@code dockerfile(...)} finds its folders. Pass the build's context. The default is the
     * Modusfile's folder, or the one that was given to {@link ProgramLoader#withContext(Path)}.
     */
    public Query context(Path folder) {
        return with(changed -> changed.context = ContextFiles.of(folder));
    }

    /** Names the plan's images. In a template, {@code ${X}} stands for the query's variable {@code X}. */
    public Query tags(List<String> templates) {
        return with(changed -> changed.tags = List.copyOf(templates));
    }

    /** Replaces the limits that the program was loaded with, including the limit on solver steps. */
    public Query limits(Limits limits) {
        return with(changed -> changed.limits = limits);
    }

    /** Ends the solving if it is still going on at that time. */
    public Query deadline(Instant deadline) {
        return with(changed -> changed.deadline = deadline);
    }

    /** Stops solving once the condition holds. The condition is tested often. Interrupting the thread also stops it. */
    public Query cancelWhen(BooleanSupplier cancelled) {
        return with(changed -> changed.cancelled = cancelled);
    }

    /** Tells a listener of each thing that the solver does while it looks for answers. */
    public Query trace(Consumer<TraceEvent> listener) {
        return with(changed -> changed.trace = listener);
    }

    /** Tells a listener of the warnings that planning finds, such as a tie between proofs. */
    public Query onWarning(Consumer<Diagnostic> listener) {
        return with(changed -> changed.warnings = listener);
    }

    /** The variables that an answer gives values to, in written order. Nothing is solved. */
    public List<String> variables() {
        return gather(QueryEvaluation::variables).stream().distinct().toList();
    }

    /** Each distinct answer as a map from variable to value, sorted by the values in code-point order. */
    public Stream<Map<String, String>> stream() {
        return goals.size() == 1
                ? gather(QueryEvaluation::bindings).stream()
                : gather(QueryEvaluation::bindings).stream().distinct();
    }

    /**
     * Each answer as a record. A component takes the variable of its name, letter case and {@code _} aside, and may be
     * a string, a number, a boolean, an enum or a path.
     */
    public <R extends Record> Stream<R> stream(Class<R> type) {
        return stream().map(new RecordMapper<>(type, variables()));
    }

    /** The first answer of {@link #stream()}. */
    public Optional<Map<String, String>> first() {
        return stream().findFirst();
    }

    /** The first answer of {@link #stream(Class)}. */
    public <R extends Record> Optional<R> first(Class<R> type) {
        return stream(type).findFirst();
    }

    /** Explains why the query has no answer. The result is empty when it has one. */
    public Optional<Diagnostic> whyNot() {
        return gather(each -> each.whyNot().stream().toList()).stream().findFirst();
    }

    /**
     * The cheapest proof of each answer. For a query with an image literal, the answers are that literal's instances.
     *
     * @throws NoAnswerException when there is none
     */
    public List<Proof> proofs() {
        return gather(QueryEvaluation::proofs);
    }

    /**
     * The steps that build each instance of the query's one image literal.
     *
     * @throws NoAnswerException when there is none
     */
    public Plan plan() {
        Warnings warnings = ResourceGuard.run(() -> Warnings.ofText(rules, settings.limits, settings.warnings));
        return solve(all -> QueryEvaluation.plan(all, warnings));
    }

    @Override
    public String toString() {
        return goals.stream()
                .map(Printer.withValues(settings.parameters::get)::print)
                .collect(Collectors.joining(" and "));
    }

    private Query with(Consumer<QuerySettings> change) {
        QuerySettings changed = settings.copy();
        change.accept(changed);
        return new Query(rules, goals, changed);
    }

    /** A goal is not given the variables that only the other goals have. */
    private QuerySettings settingsFor(Expression goal) {
        Set<String> foreign = new HashSet<>();
        goals.forEach(each -> each.forEachVariable(variable -> foreign.add(variable.name())));
        goal.forEachVariable(variable -> foreign.remove(variable.name()));
        QuerySettings own = settings.copy();
        own.parameters = new HashMap<>(settings.parameters);
        own.parameters.keySet().removeAll(foreign);
        return own;
    }

    private <T> List<T> gather(Function<QueryEvaluation, List<T>> results) {
        return solve(all ->
                all.stream().flatMap(each -> results.apply(each).stream()).toList());
    }

    private <T> T solve(Function<List<QueryEvaluation>, T> result) {
        Budget budget = new Budget(settings.limits, settings::reasonToStop);
        return ResourceGuard.run(
                () -> OpenStreams.closedAfter(() -> result.apply(goals.stream()
                        .map(goal -> new QueryEvaluation(rules, goal, settingsFor(goal), budget))
                        .toList())),
                budget::outOfMemory);
    }
}
