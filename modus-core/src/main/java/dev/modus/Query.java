package dev.modus;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.proof.Proof;
import dev.modus.proof.TraceEvent;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A goal to solve against a {@link Program}. It is immutable: each setting gives a new query. Each result is solved
 * afresh, on the calling thread, and a fault, a limit or a cancellation is thrown as a {@link ModusException}.
 */
public final class Query {
    private final RuleBase rules;
    private final Expression goal;
    private final QuerySettings settings;

    Query(RuleBase rules, Expression goal, QuerySettings settings) {
        this.rules = rules;
        this.goal = goal;
        this.settings = settings;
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
        return solve(QueryEvaluation::variables);
    }

    /** Each distinct answer as a map from variable to value, sorted by the values in code-point order. */
    public Stream<Map<String, String>> stream() {
        return solve(QueryEvaluation::bindings).stream();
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
        return solve(QueryEvaluation::whyNot);
    }

    /**
     * The cheapest proof of each answer. For a query with an image literal, the answers are that literal's instances.
     *
     * @throws NoAnswerException when there is none
     */
    public List<Proof> proofs() {
        return solve(QueryEvaluation::proofs);
    }

    /**
     * The steps that build each instance of the query's one image literal.
     *
     * @throws NoAnswerException when there is none
     */
    public Plan plan() {
        return solve(QueryEvaluation::plan);
    }

    @Override
    public String toString() {
        return Printer.withValues(settings.parameters::get).print(goal);
    }

    private Query with(Consumer<QuerySettings> change) {
        QuerySettings changed = settings.copy();
        change.accept(changed);
        return new Query(rules, goal, changed);
    }

    private <T> T solve(Function<QueryEvaluation, T> result) {
        Budget budget = new Budget(settings.limits, settings::reasonToStop);
        return ResourceGuard.run(
                () -> result.apply(new QueryEvaluation(rules, goal, settings, budget)), budget::outOfMemory);
    }
}
