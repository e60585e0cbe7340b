package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Tuple;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An instance of a call that holds if its delayed goals do. The caller takes those goals over. For example, {@code
 * big(X) :- number_gt(X, "9")} answers {@code big(X)} with the comparison delayed.
 *
 * @param slots how many variables the arguments and the delayed goals have between them
 */
public record Answer(Tuple args, List<Goal> delayed, int slots) {
    /** Whether the answer has no variable and no delayed goal. */
    boolean isGround() {
        return slots == 0 && delayed.isEmpty();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Answer that
                && args.equals(that.args)
                && (delayed.isEmpty() ? that.delayed.isEmpty() : delayed.equals(that.delayed));
    }

    @Override
    public int hashCode() {
        return delayed.isEmpty() ? args.hashCode() : 31 * args.hashCode() + delayed.hashCode();
    }
}
