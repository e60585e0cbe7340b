package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import org.jspecify.annotations.Nullable;

/** A rule with values that make it true. A variable that no goal needs may stay unbound. */
public record Instance(Rule rule, Tuple values) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Instance that && rule.order() == that.rule.order() && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return 31 * rule.order() + values.hashCode();
    }
}
