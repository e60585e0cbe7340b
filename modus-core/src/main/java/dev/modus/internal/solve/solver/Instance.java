package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import org.jspecify.annotations.Nullable;

/** A way in which a rule holds: a value for each of its variables, but for those that nothing needs. */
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
