package dev.modus.logic;

import dev.modus.builtin.Builtin;
import dev.modus.builtin.Operation;
import java.util.Arrays;
import java.util.List;

/** What a goal asks of its arguments. */
public sealed interface Relation
        permits Predicate, Relation.Primitive, Relation.Computed, Relation.Format, Relation.Survey {
    /** The relations that need no parameters. */
    enum Primitive implements Relation {
        /** The two arguments unify. */
        EQUAL,
        /** The two arguments are different strings. */
        DIFFERENT,
        /** The one argument has a value. A step asks this of its variables; its text is put together in the plan. */
        BOUND
    }

    /** A built-in holds. */
    record Computed(Builtin builtin) implements Relation {}

    /** The first argument is these pieces with the other arguments between them. */
    record Format(List<String> pieces) implements Relation {}

    /** A goal that looks at all answers of a predicate, whose leading arguments it shares and waits for. */
    sealed interface Survey extends Relation {
        Predicate predicate();

        /** How many leading arguments it waits for, of the given number. */
        int inputs(int arguments);

        /** The call of the predicate that a goal with these arguments surveys. */
        Tuple call(Tuple args);
    }

    /** The predicate has no answer. */
    record Negation(Predicate predicate) implements Survey {
        @Override
        public int inputs(int arguments) {
            return arguments;
        }

        @Override
        public Tuple call(Tuple args) {
            return args;
        }
    }

    /** The last argument joins or counts the predicate's last. A join's separator stands just before it. */
    record Aggregate(Predicate predicate, Operation operation) implements Survey {
        @Override
        public int inputs(int arguments) {
            return arguments - 1;
        }

        @Override
        public Tuple call(Tuple args) {
            Arg[] call = new Arg[predicate.arity()];
            Arrays.setAll(call, i -> i < call.length - 1 ? args.get(i) : new Arg.Slot(0));
            return new Tuple(call);
        }
    }
}
