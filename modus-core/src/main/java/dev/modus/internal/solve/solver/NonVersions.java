package dev.modus.internal.solve.solver;

import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.builtin.Builtins;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Remembers the comparisons of versions that failed because a value, such as {@code "latest"}, is no version. */
public final class NonVersions {
    private static final int MOST_VALUES = 64;
    private static final int STEPS_FOR_A_VALUE = 500;

    /** One such comparison, with the values that its rule's variables had. */
    private record Suspect(Goal goal, String value, Rule rule, Tuple variables) {}

    private final Set<String> versions = new HashSet<>();
    private final Map<Span, Map<String, Suspect>> suspects = new LinkedHashMap<>();

    public static boolean isComparison(Goal goal) {
        return goal.relation() instanceof Relation.Computed computed
                && computed.builtin().isReserved()
                && computed.builtin().word().startsWith("semver_");
    }

    /** Takes note of a built-in that has failed. */
    void failed(Builtin builtin, Goal goal, Frame frame) {
        for (int i = 0; i < goal.args().size() && isComparison(goal); i++) {
            String value = frame.text(goal.args().get(i));
            if (value == null || versions.contains(value)) {
                continue;
            } else if (Builtins.unmetNeed(builtin, value) == null) {
                versions.add(value);
                continue;
            }
            Map<String, Suspect> values = suspects.computeIfAbsent(goal.span(), first -> new LinkedHashMap<>());
            if (values.size() < MOST_VALUES && !values.containsKey(value)) {
                values.put(
                        value,
                        new Suspect(
                                goal,
                                value,
                                frame.rule,
                                frame.call(Tuple.free(frame.rule.variables().size()))));
            }
        }
    }

    /** Warns once for each comparison, unless its rule deals with the value in another way. */
    public static void report(Solver solver, Limits limits, Consumer<Diagnostic> warnings) {
        for (Map<String, Suspect> values :
                solver.evaluator().nonVersions.suspects.values()) {
            Budget budget = new Budget(limits, () -> null);
            Solver other = new Solver(solver.evaluator().platforms, budget);
            for (Suspect suspect : values.values()) {
                budget.allowSteps(STEPS_FOR_A_VALUE);
                if (!hasOwnCase(suspect) && decides(suspect, other)) {
                    warnings.accept(
                            Diagnostic.warning(
                                            suspect.goal.span(),
                                            Text.quote(suspect.value)
                                                    + " is no version, so this comparison is false for it")
                                    .withHelp(
                                            "correct the value, or test for it first; semver_parts(V, _, _, _) holds only for a version"));
                    break;
                }
            }
        }
    }

    /** Whether another branch names the value, as in {@code (V = "edge" ; semver_geq(V, "3"))}. */
    private static boolean hasOwnCase(Suspect suspect) {
        for (Rule other : suspect.rule.predicate().rules()) {
            List<Tuple> written = new ArrayList<>(List.of(other.head()));
            other.goals().stream()
                    .filter(goal -> goal.relation() == Relation.Primitive.EQUAL)
                    .forEach(goal -> written.add(goal.args()));
            for (Tuple args : other.order() == suspect.rule.order() ? List.<Tuple>of() : written) {
                for (int i = 0; i < args.size(); i++) {
                    if (suspect.value.equals(args.text(i))) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Whether the rest of the rule holds. The solver may have run the comparison before a goal that guards it. */
    private static boolean decides(Suspect suspect, Solver solver) {
        Rule rule = suspect.rule;
        if (rule.goals().stream().noneMatch(goal -> goal.span().equals(suspect.goal.span()))) {
            return true;
        }
        Tuple variables = Tuple.free(rule.variables().size());
        List<Goal> rest =
                rule.goals().stream().filter(goal -> !isComparison(goal)).toList();
        try {
            return solver.hasAnswer(
                    new Rule(
                            rule.predicate(),
                            rule.order(),
                            variables,
                            rest,
                            rule.variables(),
                            List.of(),
                            List.of(),
                            0,
                            rule.span()),
                    suspect.variables);
        } catch (ModusException undecided) {
            return true;
        }
    }
}
