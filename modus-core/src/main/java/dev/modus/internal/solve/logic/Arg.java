package dev.modus.internal.solve.logic;

import org.jspecify.annotations.Nullable;

/** An argument of a goal. The equality methods are written by hand because they run in the solver's inner loop. */
public sealed interface Arg {
    /** A string. */
    record Value(String text) implements Arg {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Value that && text.equals(that.text);
        }

        @Override
        public int hashCode() {
            return text.hashCode();
        }
    }

    /** A variable, numbered from 0 within its rule, call or answer. */
    record Slot(int index) implements Arg {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Slot that && index == that.index;
        }

        @Override
        public int hashCode() {
            return index;
        }
    }
}
