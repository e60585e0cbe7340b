package dev.modus.internal.solve.solver;

import org.jspecify.annotations.Nullable;

/** The ways in which the search can go on from one point, made one at a time. */
interface Choice {
    /** A choice point with no alternatives. */
    Choice NONE = () -> null;

    /** The next way, or null when there is none for now. */
    @Nullable
    Frame next();
}
