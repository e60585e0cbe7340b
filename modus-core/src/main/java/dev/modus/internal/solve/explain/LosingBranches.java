package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.solver.Answer;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Warns of a branch or a rule that no proof can use, because one with fewer layers holds whenever it does. An example is
 * the first branch of {@code (M = "debug", run("apk add gdb") ; true)}.
 */
final class LosingBranches {
    private static final int STEPS_FOR_A_PAIR = 2_000;
    private static final int STEPS_IN_ALL = 50_000;
    private static final int MOST_RIVALS = 16;
    private static final long UNBOUNDED = Integer.MAX_VALUE;

    /** Bounds on the layers of any proof. */
    private record Cost(long least, long most) {}

    private final RuleBase program;
    private final Function<Span, Boolean> isReported;
    private final Budget budget;
    private final Solver solver;
    private final Map<Predicate, Cost> costs = new HashMap<>();
    private @Nullable VaryingPredicates varying;

    LosingBranches(RuleBase program, Limits limits, Function<Span, Boolean> isReported) {
        this.program = program;
        this.isReported = isReported;
        this.budget = new Budget(limits, () -> null);
        this.solver = new Solver(Platforms.host(), budget);
    }

    void check(Scopes scopes, Consumer<Diagnostic> warnings) {
        for (Predicate predicate : scopes.calleesFirst()) {
            long least = UNBOUNDED;
            long most = 0;
            for (Rule rule : predicate.rules()) {
                Cost cost = cost(rule);
                least = Math.min(least, cost.least);
                most = Math.max(most, cost.most);
            }
            // Inside a merge the layers cost nothing, and an else never holds together with its condition.
            if (least < most
                    && predicate.rules().size() > 1
                    && scopes.isUsedOutsideMerge(predicate)
                    && Guards.conditionOf(predicate) == null) {
                predicate.rules().forEach(rule -> check(rule, warnings));
            }
            costs.put(predicate, new Cost(least, most));
        }
    }

    private void check(Rule rule, Consumer<Diagnostic> warnings) {
        List<Rule> rivals =
                budget.steps() > STEPS_IN_ALL ? List.of() : rule.predicate().candidates(rule.head());
        Cost cost = cost(rule);
        // Against a rival with no layers, a rule can win only in the cases where it has none either.
        long least = Math.max(cost.least, Math.min(cost.most, 1));
        for (Rule rival : rivals.subList(0, Math.min(rivals.size(), MOST_RIVALS))) {
            if (cost(rival).most < least
                    && !isReported.apply(rival.span())
                    && !isFallback(rule, rival)
                    && covers(rival, rule)) {
                boolean isRule = rule.predicate().role() == Predicate.Role.NAMED;
                warnings.accept(Diagnostic.warning(
                                rule.span(),
                                "this " + (isRule ? "rule" : "branch")
                                        + (cost.least == 0 ? " never adds its layers" : " is never used")
                                        + ", because the proof with the fewest layers wins")
                        .withNote(rival.span(), "this one holds whenever it does, and has fewer layers")
                        .withHelp(
                                isRule
                                        ? "give the other rule a condition that excludes this case, or write one rule with (condition -> steps ; other steps)"
                                        : "write (condition -> steps), or (condition -> steps ; other steps)"));
                return;
            }
        }
    }

    private Cost cost(Rule rule) {
        long least = rule.layers();
        long most = rule.layers();
        for (Part.Call call : rule.calls()) {
            if (call.predicate().kind() != Kind.LOGIC) {
                // A predicate of the same recursion may have no bounds yet.
                Cost callee = costs.getOrDefault(call.predicate(), new Cost(0, UNBOUNDED));
                least += call.repeated() || call.merging() == Part.Merging.MERGED ? 0 : callee.least;
                most += call.repeated() && callee.most > 0 ? UNBOUNDED : callee.most;
            }
        }
        return new Cost(Math.min(least, UNBOUNDED), Math.min(most, UNBOUNDED));
    }

    /** Whether the rival only adds conditions, as "use the prebuilt image if it is listed" does. Other data would fail them. */
    private static boolean isFallback(Rule rule, Rule rival) {
        Set<String> own = conditions(rule);
        Set<String> others = conditions(rival);
        // Two rules for one image may also be equal recipes, written so that the shorter is taken.
        boolean isRecipe =
                rule.predicate().kind() == Kind.IMAGE && rule.predicate().role() == Predicate.Role.NAMED;
        return others.containsAll(own) && (isRecipe || others.size() > own.size());
    }

    private static Set<String> conditions(Rule rule) {
        Set<String> conditions = new HashSet<>();
        for (Goal goal : rule.goals()) {
            Relation relation = goal.relation();
            if (relation instanceof Predicate callee
                    ? callee.kind() == Kind.LOGIC
                    : relation != Relation.Primitive.BOUND) {
                conditions.add(goal.show());
            }
        }
        for (int i = 0; i < rule.head().size(); i++) {
            conditions.add(i + " " + rule.head().text(i));
        }
        conditions.remove("true");
        return conditions;
    }

    private boolean covers(Rule rival, Rule rule) {
        if (varying == null) {
            varying = new VaryingPredicates(program);
        }
        if (varying.includes(rival) || rival.predicate().callsUnknownName()) {
            return false;
        }
        budget.allowSteps(STEPS_FOR_A_PAIR);
        try {
            if (alwaysHolds(rival, rule.head())) {
                return true;
            }
            List<Answer> answers = varying.includes(rule) ? List.of() : solver.answers(rule, rule.head());
            return !answers.isEmpty() && answers.stream().allMatch(answer -> alwaysHolds(rival, answer.args()));
        } catch (ModusException undecided) {
            return false;
        }
    }

    /** Whether a rule holds whatever values the call's variables get. */
    private boolean alwaysHolds(Rule rule, Tuple call) {
        return solver.answers(rule, call).stream()
                .anyMatch(answer -> answer.args().equals(call)
                        && answer.delayed().stream().allMatch(goal -> goal.relation() == Relation.Primitive.BOUND));
    }
}
