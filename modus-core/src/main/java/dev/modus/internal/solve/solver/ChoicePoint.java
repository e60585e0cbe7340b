package dev.modus.internal.solve.solver;

import org.jspecify.annotations.Nullable;

/**
 * A point at which the search branches. It makes its alternatives one at a time, such as one for each matching fact.
 */
interface ChoicePoint {
    /** A choice point with no alternatives. */
    ChoicePoint NONE = () -> null;

    /** Returns the next alternative, or null if there is none for now. An incomplete table may bring more later. */
    @Nullable
    Frame next();
}
