package dev.modus.internal.solve.solver;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.util.Graphs;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows a variable that got no value to a fact that should have given it one, such as {@code mode(debug)}. */
final class UnquotedFacts {
    /** An argument of a predicate, when {@code rule} is negative, or else a variable of that rule. */
    private record Place(Predicate predicate, int rule, int index) {}

    private final Map<Place, List<Place>> links = new HashMap<>();
    private final List<Place> starts = new ArrayList<>();
    private final Map<Place, Diagnostic> errors = new HashMap<>();

    private UnquotedFacts() {}

    /** The error at such a fact, if the query reaches one that the variable written at a place is passed to. */
    static @Nullable Diagnostic behind(Span variable, Predicate query) {
        return new UnquotedFacts().follow(query, variable);
    }

    /** The same for an argument of a predicate. */
    static @Nullable Diagnostic behindArgument(Predicate predicate, int position) {
        UnquotedFacts flow = new UnquotedFacts();
        flow.starts.add(new Place(predicate, -1, position));
        return flow.follow(predicate, null);
    }

    private @Nullable Diagnostic follow(Predicate root, @Nullable Span variable) {
        for (Predicate predicate : Graphs.postOrder(List.of(root), Predicate::callees, new HashSet<>())) {
            predicate.rules().stream().filter(rule -> !rule.isFact()).forEach(rule -> add(rule, variable));
        }
        return Graphs.postOrder(starts, place -> links.getOrDefault(place, List.of()), new HashSet<>()).stream()
                .map(errors::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private void add(Rule rule, @Nullable Span variable) {
        link(rule, rule.head(), rule.predicate());
        for (Goal goal : rule.goals()) {
            for (int i = 0; i < goal.args().size(); i++) {
                if (goal.args().get(i) instanceof Arg.Slot slot
                        && goal.origin().terms().get(i).span().equals(variable)) {
                    starts.add(new Place(rule.predicate(), rule.order(), slot.index()));
                }
            }
            if (goal.relation() instanceof Predicate callee) {
                link(rule, goal.args(), callee);
            }
        }
        if (rule.parts().isEmpty() && rule.predicate().role() == Predicate.Role.NAMED) {
            rule.variables().forEach((name, slot) -> {
                int uses = 0;
                for (int i = 0; i < rule.head().size(); i++) {
                    uses += rule.head().get(i).equals(slot) ? 1 : 0;
                }
                if (uses == 1 && !name.startsWith("_") && rule.predicate().kind() == Kind.LOGIC) {
                    errors.put(
                            new Place(rule.predicate(), rule.order(), slot.index()),
                            Diagnostic.error(
                                            rule.span(),
                                            "this fact gives no value, because `" + name
                                                    + "` has no quotes and so is a variable")
                                    .withHelp("for text write \"" + name + "\""));
                }
            });
        }
    }

    private void link(Rule rule, Tuple args, Predicate predicate) {
        for (int i = 0; i < args.size(); i++) {
            if (args.get(i) instanceof Arg.Slot slot) {
                Place variable = new Place(rule.predicate(), rule.order(), slot.index());
                Place argument = new Place(predicate, -1, i);
                links.computeIfAbsent(variable, first -> new ArrayList<>()).add(argument);
                links.computeIfAbsent(argument, first -> new ArrayList<>()).add(variable);
            }
        }
    }
}
