package dev.modus.internal.solve.logic;

import org.jspecify.annotations.Nullable;

/** An argument of a goal. Equality is spelt out because it is the solver's inner loop. */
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
