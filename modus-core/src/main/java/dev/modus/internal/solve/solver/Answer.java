package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Tuple;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An instance of a call that holds, provided that the waiting goals do. The caller takes those goals over.
 *
 * @param slots how many variables the arguments and the waiting goals have between them
 */
public record Answer(Tuple args, List<Goal> waiting, int slots) {
    /** Whether it is a row of strings that holds outright. */
    boolean isPlain() {
        return slots == 0 && waiting.isEmpty();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Answer that && args.equals(that.args) && waiting.equals(that.waiting);
    }

    @Override
    public int hashCode() {
        return 31 * args.hashCode() + waiting.hashCode();
    }
}
