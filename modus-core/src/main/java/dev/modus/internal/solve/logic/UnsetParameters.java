package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import java.util.List;
import java.util.Optional;

/**
 * A parameter with no value has one rule, whose goal waits for ever. So it is an error just when an answer depends on
 * it, in whatever order the solver takes the goals.
 */
public final class UnsetParameters {
    // The first argument is never bound, and the second is the parameter's value.
    private static final Builtin WAITS =
            new Builtin("param", List.of("Given", "Value"), List.of(1L), false, false, call -> List.of());

    private UnsetParameters() {}

    static void compile(Compilation compilation, Item.Param parameter) {
        Term value = new Term.Variable("Value", parameter.span());
        Literal head = new Literal(parameter.name(), List.of(value), parameter.span());
        Predicate predicate = compilation.predicate(head, null);
        GoalList goals = new GoalList(predicate, compilation::nextSerial);
        Tuple args = goals.args(head.terms());
        goals.add(new Relation.Computed(WAITS), List.of(goals.freshVariable(parameter.span()), value), head);
        predicate.add(new Rule(
                predicate,
                predicate.rules.size(),
                args,
                goals.finish(),
                goals.variables(),
                List.of(),
                List.of(),
                0,
                parameter.span()));
    }

    /** The error for an answer's delayed goals, if a parameter is among what they wait for. */
    public static Optional<Diagnostic> among(List<Goal> delayed) {
        return delayed.stream()
                .filter(goal -> goal.relation() instanceof Relation.Computed computed
                        && computed.builtin().equals(WAITS))
                .findFirst()
                .map(goal -> Diagnostic.error(
                                goal.span(), "parameter `" + goal.origin().rule() + "` has no value")
                        .withHelp("give it one with --set " + goal.origin().rule()
                                + "=VALUE, or with --build-arg under `docker build`"));
    }
}
