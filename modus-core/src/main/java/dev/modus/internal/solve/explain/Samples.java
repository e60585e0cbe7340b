package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.planner.Planner;
import dev.modus.internal.solve.planner.TagTies;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Prover;
import dev.modus.internal.solve.solver.Answer;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.solve.solver.NonVersions;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Finds the slips that only show in a proof, without a query. It tries each rule, and gives up on one that is slow. */
public final class Samples {
    /** Stands in for a value that only a query could give. It is a number, a version and a name at once. */
    public static final String ANY_VALUE = "1";

    private static final int LONGEST_STRING = 50_000;
    private static final int STEPS_FOR_A_RULE = 50_000;
    private static final int STEPS_IN_ALL = 1_000_000;
    private static final int MOST_IMAGES = 200;

    private final Budget budget;
    private final Solver solver;
    private final Consumer<Diagnostic> warnings;

    private Samples(Limits limits, Consumer<Diagnostic> warnings) {
        this.budget = new Budget(limits.with(Limit.STRING_LENGTH, LONGEST_STRING), () -> null);
        this.solver = new Solver(Platforms.host(), budget);
        this.warnings = warnings;
    }

    static void check(RuleBase program, Limits limits, Consumer<Diagnostic> warnings) {
        Samples samples = new Samples(limits, warnings);
        List<Predicate> all = program.predicates();
        boolean comparesVersions = all.stream()
                .flatMap(predicate -> predicate.rules().stream())
                .anyMatch(rule -> rule.goals().stream().anyMatch(NonVersions::isComparison));
        Set<Predicate> called = new HashSet<>();
        all.forEach(predicate -> predicate.callees().stream()
                .filter(callee -> callee.stratum() != predicate.stratum())
                .forEach(called::add));
        // A rule that others call is tried through them, since they may keep some of its answers away from it.
        for (Predicate predicate : all) {
            if (predicate.role() == Predicate.Role.NAMED
                    && !called.contains(predicate)
                    && (predicate.kind() == Kind.IMAGE || comparesVersions)) {
                samples.tryRules(predicate);
            }
        }
        NonVersions.report(samples.solver, limits, warnings);
        for (Predicate predicate : all) {
            if (predicate.role() == Predicate.Role.NAMED
                    && called.contains(predicate)
                    && predicate.kind() == Kind.IMAGE) {
                samples.tryRules(predicate);
            }
        }
    }

    private void tryRules(Predicate predicate) {
        for (Rule rule : predicate.rules()) {
            if (!rule.isFact() && budget.steps() < STEPS_IN_ALL) {
                List<Tuple> answers = answers(rule);
                if (predicate.kind() == Kind.IMAGE) {
                    prove(predicate, answers);
                }
            }
        }
    }

    /** Some answers with no variables, spread over all that are found in time. */
    private List<Tuple> answers(Rule rule) {
        budget.allowSteps(STEPS_FOR_A_RULE);
        List<Answer> open =
                solver.answersWithinBudget(rule, Tuple.free(rule.head().size()));
        Set<Tuple> ground = new LinkedHashSet<>();
        budget.allowSteps(STEPS_FOR_A_RULE);
        for (int i = 0; i < open.size(); i += 1 + open.size() / MOST_IMAGES) {
            Tuple call = open.get(i).args().map(arg -> arg instanceof Arg.Slot ? new Arg.Value(ANY_VALUE) : arg);
            List<Answer> filled =
                    call.equals(open.get(i).args()) ? List.of(open.get(i)) : solver.answersWithinBudget(rule, call);
            if (!filled.isEmpty()
                    && filled.stream().allMatch(answer -> answer.delayed().isEmpty())) {
                ground.add(call);
            }
        }
        return List.copyOf(ground);
    }

    private void prove(Predicate image, List<Tuple> answers) {
        budget.allowSteps(STEPS_FOR_A_RULE);
        try {
            List<Claim> claims = Prover.prove(solver, budget, image, answers, false);
            new ProofLints(STEPS_FOR_A_RULE, warnings).check(claims);
            new Planner(budget, Platform.host()).warnOfTies(claims, tie -> {
                if (TagTies.isOne(tie)) {
                    warnings.accept(tie);
                }
            });
        } catch (ModusException tooSlow) {
            if (answers.size() > 1) {
                prove(image, answers.subList(0, 1));
            }
        }
    }
}
