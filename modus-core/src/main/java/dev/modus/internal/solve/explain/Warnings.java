package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.analysis.ArgumentLints;
import dev.modus.internal.lang.analysis.Expander;
import dev.modus.internal.lang.analysis.Interpolations;
import dev.modus.internal.lang.analysis.OpenElses;
import dev.modus.internal.lang.analysis.Singletons;
import dev.modus.internal.lang.analysis.StrayFacts;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.solver.NonVersions;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Warns of slips that would give a wrong image. A plan is checked as it is made. With no query, the rules are checked as
 * they stand, and then on a few of their answers. Each place gets one warning, from the first check that finds it.
 */
public final class Warnings implements Consumer<Diagnostic> {
    private static final int MOST_PARTS_READ = 2_000_000;

    private final RuleBase program;
    private final Limits limits;
    private final Consumer<Diagnostic> listener;
    private final Set<@Nullable Span> places = new HashSet<>();

    private Warnings(RuleBase program, Limits limits, Consumer<Diagnostic> listener) {
        this.program = program;
        this.limits = limits;
        this.listener = listener;
    }

    /** Starts with the slips that show in the text. They come before any solving, because they may be why it fails. */
    public static Warnings ofText(RuleBase program, Limits limits, Consumer<Diagnostic> listener) {
        Warnings warnings = new Warnings(program, limits, listener);
        Singletons singletons = new Singletons(program.vocabulary(), program.kinds());
        Set<Span> strays = new HashSet<>();
        StrayFacts.check(program.items(), program.vocabulary(), program.kinds(), warning -> {
            Span fact = Objects.requireNonNull(warning.span());
            strays.add(fact);
            warnings.accept(warning);
        });
        List<Item> withVariables = new ArrayList<>();
        for (Item item : program.items()) {
            if (!Expander.isGroundFact(item)) {
                withVariables.add(item);
            }
        }
        Interpolations.check(withVariables, program.vocabulary(), warnings);
        withVariables.forEach(new OpenElses(program.vocabulary(), program.kinds(), warnings)::check);
        for (Item item : withVariables) {
            if (item instanceof Item.Clause clause
                    && clause.isFact()
                    && !strays.contains(clause.head().span())) {
                singletons.checkFact(clause, warnings);
            }
        }
        return warnings;
    }

    @Override
    public void accept(Diagnostic warning) {
        if (places.add(warning.span())) {
            listener.accept(warning);
        }
    }

    /** Checks the rules that a query reaches, and the comparisons that its solver has made. */
    public void ofQuery(Predicate query, Solver solver) {
        ofRules(new Scopes(List.of(query)));
        NonVersions.report(solver, limits, this);
    }

    /** Checks the steps of proved images. */
    public void ofProofs(List<Claim> images) {
        new ProofLints(MOST_PARTS_READ, this).check(images);
    }

    /**
     * Checks the whole program.
     *
     * @param withValues the same program, with some value for each parameter that has no default
     */
    public void ofProgram(RuleBase withValues) {
        Scopes scopes = Scopes.ofProgram(program);
        scopes.forEachEffect((effect, expands) ->
                ArgumentLints.check(effect.operation(), effect.syntax(), expands, name -> null, this));
        ofRules(scopes);
        Samples.check(withValues, limits, this);
    }

    /** Adds the variables that are used only once. A build leaves these out, since most of them do no harm. */
    public void ofSingletons() {
        Singletons singletons = new Singletons(program.vocabulary(), program.kinds());
        for (Item item : program.items()) {
            if (!Expander.isGroundFact(item)
                    && !(item instanceof Item.Clause clause
                            && places.contains(clause.head().span())
                            && clause.isFact())) {
                singletons.check(item, this);
            }
        }
    }

    private void ofRules(Scopes scopes) {
        IdleOperators.check(scopes, program, this);
        new LosingBranches(program, limits, places::contains).check(scopes, this);
    }
}
