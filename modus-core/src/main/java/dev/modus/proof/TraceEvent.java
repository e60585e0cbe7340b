package dev.modus.proof;

import dev.modus.source.Span;

/**
 * One thing that the solver did.
 *
 * @param depth how many calls enclose it
 * @param goal with the values known at the time
 */
public record TraceEvent(Type type, int depth, String goal, Span span) {
    /** What happened. */
    public enum Type {
        /** A predicate is called in a new way, so its clauses will be tried. */
        CALL,
        /** A clause or a branch is tried. */
        TRY,
        /** A goal lacks a value, so later goals go first. */
        WAIT,
        /** A goal is true with these values. */
        HOLD,
        /** A goal is false. */
        FAIL,
        /** A call has a new answer. */
        ANSWER
    }
}
