package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Warns of each rule that holds for no arguments at all. It asks the solver, and gives up on a rule that is slow. */
public final class DeadRules {
    private static final int LONGEST_STRING = 50_000;
    private static final int STEPS_FOR_A_RULE = 50_000;
    private static final int STEPS_IN_ALL = 5_000_000;

    private final Set<Predicate> dead = new HashSet<>();
    private final Budget budget;
    private final Solver solver;

    private DeadRules(Limits limits) {
        budget = new Budget(limits.with(Limit.STRING_LENGTH, LONGEST_STRING), () -> null);
        solver = new Solver(Platforms.host(), budget);
    }

    public static void check(RuleBase program, Limits limits, Consumer<Diagnostic> warnings) {
        DeadRules check = new DeadRules(limits);
        List<Predicate> calleesFirst = program.predicates().stream()
                .sorted(Comparator.comparingInt(Predicate::stratum))
                .toList();
        // A rule that fails for a parameter's default may hold for another value.
        VaryingPredicates varying = new VaryingPredicates(program);
        for (Predicate predicate : calleesFirst) {
            if (predicate.role() == Predicate.Role.NAMED && !predicate.isTable() && !varying.includes(predicate)) {
                check.check(predicate, warnings);
            }
        }
    }

    private void check(Predicate predicate, Consumer<Diagnostic> warnings) {
        int deadRules = 0;
        for (Rule rule : predicate.rules()) {
            // A rule that fails only because it calls a dead rule gets no warning of its own.
            boolean followsFromAnother = rule.calls().stream().anyMatch(call -> dead.contains(call.predicate()));
            deadRules += followsFromAnother || (!rule.isFact() && !isClosureStep(rule) && warnIfDead(rule, warnings))
                    ? 1
                    : 0;
        }
        if (deadRules == predicate.rules().size()) {
            dead.add(predicate);
        }
    }

    /** Whether the rule follows chains in the data, as a transitive closure does. The data may have no long chain yet. */
    private static boolean isClosureStep(Rule rule) {
        return recurs(rule)
                && rule.goals().stream()
                        .allMatch(goal -> goal.relation() instanceof Predicate
                                && goal.args().bound() == 0)
                && !rule.predicate().rules().stream().allMatch(DeadRules::recurs);
    }

    private static boolean recurs(Rule rule) {
        return rule.calls().stream().anyMatch(call -> call.predicate().equals(rule.predicate()));
    }

    private boolean warnIfDead(Rule rule, Consumer<Diagnostic> warnings) {
        Tuple anything = Tuple.free(rule.head().size());
        budget.allowSteps(STEPS_FOR_A_RULE);
        try {
            if (budget.steps() > STEPS_IN_ALL || solver.hasAnswer(rule, anything)) {
                return false;
            }
            budget.allowSteps(STEPS_FOR_A_RULE);
            String message = "this rule of `" + rule.predicate().name() + "` can never hold";
            warnings.accept(new Diagnostic(
                    Diagnostic.Severity.WARNING,
                    message,
                    rule.span(),
                    WhyNot.explain(solver, rule, anything).notes(),
                    null));
            return true;
        } catch (ModusException undecided) {
            return false;
        }
    }
}
