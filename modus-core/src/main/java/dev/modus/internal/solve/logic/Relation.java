package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.builtin.Operation;
import java.util.Arrays;
import java.util.List;

/** What a goal asks of its arguments. */
public sealed interface Relation
        permits Predicate, Relation.Primitive, Relation.Computed, Relation.Format, Relation.Survey {
    /** Whether a goal with these arguments has the inputs that it waits for. */
    boolean isReady(Tuple args);

    /** The relations that need no parameters. */
    enum Primitive implements Relation {
        /** The two arguments unify. */
        EQUAL,
        /** The two arguments are different strings. */
        DIFFERENT,
        /** The one argument has a value. A step asks this of its variables; its text is put together in the plan. */
        BOUND;

        @Override
        public boolean isReady(Tuple args) {
            return this == EQUAL || args.firstVariable() < 0;
        }
    }

    /** A built-in holds. */
    record Computed(Builtin builtin) implements Relation {
        @Override
        public boolean isReady(Tuple args) {
            return builtin.isReady(args.bound());
        }
    }

    /** The first argument is these pieces with the other arguments between them. */
    record Format(List<String> pieces) implements Relation {
        /** It needs all the parts, or else the whole and all but one variable. */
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
    }

    /** A goal that looks at all answers of a predicate, whose leading arguments it shares and waits for. */
    sealed interface Survey extends Relation {
        Predicate predicate();

        /** The call of the predicate that a goal with these arguments surveys. */
        Tuple call(Tuple args);
    }

    /** The predicate has no answer. */
    record Negation(Predicate predicate) implements Survey {
        @Override
        public boolean isReady(Tuple args) {
            return args.firstVariable() < 0;
        }

        @Override
        public Tuple call(Tuple args) {
            return args;
        }
    }

    /** The last argument joins or counts the predicate's last. A join's separator stands just before it. */
    record Aggregate(Predicate predicate, Operation operation) implements Survey {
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
    }
}
