package dev.modus.internal.solve.logic;

import dev.modus.source.Span;
import java.util.List;
import java.util.Map;

/**
 * A clause whose body is a flat conjunction.
 *
 * @param order its place among the rules of its predicate
 * @param variables the number of each variable, by name
 * @param calls the calls among the parts, in written order
 * @param layers how many layers the rule itself adds, outside a merge
 * @param span the head; for a helper predicate, the branch
 */
public record Rule(
        Predicate predicate,
        int order,
        Tuple head,
        List<Goal> goals,
        Map<String, Arg.Slot> variables,
        List<Part> parts,
        List<Part.Call> calls,
        int layers,
        Span span) {

    /** Whether the rule is a fact: its head holds only strings, and it has no goal. */
    public boolean isFact() {
        return parts.isEmpty() && variables.isEmpty();
    }
}
