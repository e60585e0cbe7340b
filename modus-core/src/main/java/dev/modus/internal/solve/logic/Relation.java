package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.builtin.Builtin;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** What a goal says about its arguments: a predicate of the program, a built-in, an equality, and so on. */
public sealed interface Relation
        permits Predicate, Relation.Primitive, Relation.Computed, Relation.Format, Relation.Subquery {
    /** Whether a goal with these arguments has the inputs that it waits for. */
    boolean isReady(Tuple args);

    /** Whether a goal can make a string that the program does not contain. A recursion through it may never end. */
    boolean computesStrings();

    /** The position that usually holds the result, for a relation that can run in several directions. */
    default int resultPosition(int arity) {
        return arity - 1;
    }

    /**
     * The unbound positions that a goal would bind itself if the other ones had values. For {@code number_add(A, "1",
     * R)}, that is the position of {@code R}. This follows from {@link #isReady} alone: all arguments are given a value,
     * and each is then taken away again if the goal stays ready, first the usual result and then from right to left.
     */
    default BitSet outputs(Tuple args) {
        Arg someValue = new Arg.Value("");
        Tuple trial = args.map(arg -> someValue);
        BitSet outputs = new BitSet();
        for (int i = args.size(); i >= 0 && args.size() > 0; i--) {
            int position = i == args.size() ? resultPosition(args.size()) : i;
            if (args.get(position) instanceof Arg.Slot slot && isReady(trial.with(position, slot))) {
                trial = trial.with(position, slot);
                outputs.set(position);
            }
        }
        return outputs;
    }

    /** The relations that need no parameters. */
    enum Primitive implements Relation {
        /** The two arguments unify. */
        EQUAL,
        /** The two arguments are different strings. */
        DIFFERENT,
        /**
         * The one argument has a value. Each variable of a step gets this goal; the planner puts the step's text
         * together.
         */
        BOUND;

        @Override
        public boolean isReady(Tuple args) {
            return this == EQUAL || args.firstVariable() < 0;
        }

        @Override
        public boolean computesStrings() {
            return false;
        }
    }

    /** A built-in holds. */
    record Computed(Builtin builtin) implements Relation {
        @Override
        public boolean isReady(Tuple args) {
            return builtin.isReady(args.bound());
        }

        @Override
        public boolean computesStrings() {
            return builtin.computes();
        }
    }

    /** The first argument is these pieces with the other arguments between them. */
    record Format(List<String> pieces) implements Relation {
        /**
         * An f-string is ready when all its variables are bound, or when the whole text and all but one variable are.
         */
        @Override
        public boolean isReady(Tuple args) {
            Arg unknown = null;
            for (int i = 1; i < args.size(); i++) {
                if (args.get(i) instanceof Arg.Slot slot) {
                    if (args.text(0) == null || (unknown != null && !unknown.equals(slot))) {
                        return false;
                    }
                    unknown = slot;
                }
            }
            return true;
        }

        @Override
        public boolean computesStrings() {
            return true;
        }

        @Override
        public int resultPosition(int arity) {
            return 0;
        }
    }

    /**
     * A goal that needs all answers of a helper predicate: a negation or an aggregate. Its leading arguments are the
     * variables that the helper shares with the rule, and it waits until they are bound.
     */
    sealed interface Subquery extends Relation {
        Predicate predicate();

        /** The call whose answers a goal with these arguments needs. */
        Tuple call(Tuple args);
    }

    /** The predicate has no answer. */
    record Negation(Predicate predicate) implements Subquery {
        @Override
        public boolean isReady(Tuple args) {
            return args.firstVariable() < 0;
        }

        @Override
        public Tuple call(Tuple args) {
            return args;
        }

        @Override
        public boolean computesStrings() {
            return false;
        }
    }

    /**
     * The layers of an {@code ::each}. The predicate's arguments are those of the goal, followed by the values to
     * repeat for. The goal holds for any number of answers, and the prover makes a premise of each.
     */
    record Each(Predicate predicate) implements Subquery {
        @Override
        public boolean isReady(Tuple args) {
            return args.firstVariable() < 0;
        }

        @Override
        public Tuple call(Tuple args) {
            Arg[] call = new Arg[predicate.arity()];
            Arrays.setAll(call, i -> i < args.size() ? args.get(i) : new Arg.Slot(i - args.size()));
            return new Tuple(call);
        }

        @Override
        public boolean computesStrings() {
            return false;
        }
    }

    /** What an aggregate makes of the values that it collects. */
    enum Aggregator {
        JOIN,
        COUNT,
        MAX,
        MIN,
        SUM,
        NEWEST,
        OLDEST
    }

    /**
     * The goal's last argument is what the aggregator makes of the values of the predicate's last argument. A join's
     * separator is the argument before it.
     */
    record Aggregate(Predicate predicate, Aggregator aggregator) implements Subquery {
        @Override
        public boolean isReady(Tuple args) {
            return args.firstVariable() < 0 || args.firstVariable() == args.size() - 1;
        }

        @Override
        public Tuple call(Tuple args) {
            Arg[] call = new Arg[predicate.arity()];
            Arrays.setAll(call, i -> i < call.length - 1 ? args.get(i) : new Arg.Slot(0));
            return new Tuple(call);
        }

        @Override
        public boolean computesStrings() {
            return true;
        }
    }
}
