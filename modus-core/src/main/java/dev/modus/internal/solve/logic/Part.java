package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import java.util.List;

/** A rule's body in written order, which is how proofs and plans read it. The solver reads only {@link Goal}s. */
public sealed interface Part {
    /** One constant for each record below, so that a switch over parts fails to compile if it misses one. */
    enum Type {
        CALL,
        CHECK,
        EFFECT,
        EXPANSION
    }

    Type type();

    /** Whether the layers of a call end up in a merge, where they cost nothing. */
    enum Merging {
        AS_CALLER,
        MERGED,
        UNMERGED
    }

    /**
     * A call of a predicate; the {@code index}-th of its rule.
     *
     * @param repeated whether it stands for an {@code ::each}, and so for all answers of a {@link Relation.Each}
     */
    record Call(int index, Predicate predicate, Tuple args, Merging merging, boolean repeated) implements Part {
        @Override
        public Type type() {
            return Type.CALL;
        }
    }

    /** Logic that needs no proof of its own: a built-in, an equality, a negation or an aggregate. */
    record Check(Expression syntax) implements Part {
        @Override
        public Type type() {
            return Type.CHECK;
        }
    }

    /** A built-in operator on its operand, or a step, which has none. The operand of {@code ::copy} is always one {@link Call}. */
    record Effect(Operation operation, Literal syntax, List<Part> operand) implements Part {
        @Override
        public Type type() {
            return Type.EFFECT;
        }
    }

    /** A clause of the program's own operator, with the head of its definition. */
    record Expansion(Literal operator, List<Part> body) implements Part {
        @Override
        public Type type() {
            return Type.EXPANSION;
        }
    }
}
