package dev.modus.internal.lang.syntax;

import dev.modus.source.Span;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A rule's body, or a part of it. */
public sealed interface Expression {
    /** One constant for each record below, so that a switch over expressions fails to compile if it misses one. */
    enum Type {
        LITERAL,
        EQUALITY,
        NOT,
        AND,
        OR,
        CONDITIONAL,
        APPLY,
        EXPANSION
    }

    Type type();

    Span span();

    /** The expressions directly inside this one. */
    default List<Expression> children() {
        return List.of();
    }

    /** The terms directly inside this one. */
    default List<Term> terms() {
        return List.of();
    }

    /** Visits each occurrence of a variable, from left to right. */
    default void forEachVariable(Consumer<Term.Variable> visitor) {
        for (Expression child : children()) {
            child.forEachVariable(visitor);
        }
        for (Term term : terms()) {
            term.forEachVariable(visitor);
        }
    }

    /** {@code name(term, ...)}. */
    record Literal(String name, List<Term> terms, Span span) implements Expression {
        @Override
        public Type type() {
            return Type.LITERAL;
        }

        public int arity() {
            return terms.size();
        }

        /** {@code name/arity}, which identifies a predicate or an operator. */
        public String signature() {
            return name + "/" + terms.size();
        }
    }

    /** {@code left = right}, or {@code left != right} when negated. */
    record Equality(Term left, Term right, boolean negated, Span span) implements Expression {
        @Override
        public Type type() {
            return Type.EQUALITY;
        }

        @Override
        public List<Term> terms() {
            return List.of(left, right);
        }
    }

    /** {@code !operand}. */
    record Not(Expression operand, Span span) implements Expression {
        @Override
        public Type type() {
            return Type.NOT;
        }

        @Override
        public List<Expression> children() {
            return List.of(operand);
        }
    }

    /** {@code a, b, c}. The body of a fact has no children. */
    record And(List<Expression> children, Span span) implements Expression {
        @Override
        public Type type() {
            return Type.AND;
        }
    }

    /** {@code a ; b ; c}. */
    record Or(List<Expression> children, Span span) implements Expression {
        @Override
        public Type type() {
            return Type.OR;
        }
    }

    /**
     * {@code c1 -> a1 ; c2 -> a2 ; b}. The expander turns it into a disjunction.
     *
     * @param children each condition followed by its branch, and then the else, if there is one
     */
    record Conditional(List<Expression> children, Span span) implements Expression {
        @Override
        public Type type() {
            return Type.CONDITIONAL;
        }

        /** The number of conditions. */
        public int arms() {
            return children.size() / 2;
        }

        public Expression condition(int arm) {
            return children.get(2 * arm);
        }

        public Expression branch(int arm) {
            return children.get(2 * arm + 1);
        }

        public @Nullable Expression otherwise() {
            return children.size() % 2 == 0 ? null : children.get(children.size() - 1);
        }
    }

    /** {@code operand::operator(term, ...)}. */
    record Apply(Expression operand, Literal operator, Span span) implements Expression {
        @Override
        public Type type() {
            return Type.APPLY;
        }

        @Override
        public List<Expression> children() {
            return List.of(operand);
        }

        @Override
        public List<Term> terms() {
            return operator.terms();
        }
    }

    /**
     * One clause of a user's operator, put in place of a use. The parser makes none.
     *
     * @param operator the definition's head, in the variables of the body
     * @param arguments equalities that give the head's variables their values
     * @param span the use
     */
    record Expansion(Literal operator, Expression arguments, Expression body, Span span) implements Expression {
        @Override
        public Type type() {
            return Type.EXPANSION;
        }

        @Override
        public List<Expression> children() {
            return List.of(arguments, body);
        }
    }
}
