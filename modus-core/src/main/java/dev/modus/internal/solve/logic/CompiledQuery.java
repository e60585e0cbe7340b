package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A compiled query.
 *
 * @param predicate has one rule, the query. Its arguments are the variables, then those of the image literal.
 * @param variables those that an answer gives values to: all named ones that are not local to a negation or aggregate
 * @param image what the query asks to build; null unless it is one image literal plus logic
 * @param notAnImage why there is nothing to build, when {@code image} is null
 */
public record CompiledQuery(
        Predicate predicate,
        List<Term.Variable> variables,
        @Nullable ImageGoal image,
        Diagnostic notAnImage,
        Span span) {

    /** The image literal of a query: the predicate that it calls, and its arguments as written. */
    public record ImageGoal(Predicate predicate, List<Term> terms) {}

    /** The position of a variable among the predicate's arguments, or -1. */
    public int positionOf(String variable) {
        for (int i = 0; i < variables.size(); i++) {
            if (variables.get(i).name().equals(variable)) {
                return i;
            }
        }
        return -1;
    }
}
