package dev.modus.internal.lang.syntax;

import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.source.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A top-level element of a Modusfile: a clause or a directive. */
public sealed interface Item {
    /** One constant for each record below, so that a switch over items fails to compile if it misses one. */
    enum Type {
        CLAUSE,
        OPERATOR_CLAUSE,
        INCLUDE,
        FACTS,
        TEST,
        PARAM,
        DEFAULT
    }

    Type type();

    Span span();

    /** A fact or a rule. */
    record Clause(Literal head, Expression body, Span span) implements Item {
        @Override
        public Type type() {
            return Type.CLAUSE;
        }

        /** A clause with nothing to prove. */
        public static Clause fact(Literal head, Span span) {
            return new Clause(head, new Expression.And(List.of(), span), span);
        }

        public boolean isFact() {
            return body instanceof Expression.And all && all.children().isEmpty();
        }
    }

    /** {@code Operand::head :- body.} */
    record OperatorClause(String operand, Literal head, Expression body, Span span) implements Item {
        @Override
        public Type type() {
            return Type.OPERATOR_CLAUSE;
        }
    }

    /** {@code :- include("path").} */
    record Include(Term.Constant path, Span span) implements Item {
        @Override
        public Type type() {
            return Type.INCLUDE;
        }
    }

    /** {@code :- facts(predicate, "path", ["column", ...]).} Without the list, there are no columns. */
    record Facts(String predicate, Term.Constant path, List<Term.Constant> columns, Span span) implements Item {
        @Override
        public Type type() {
            return Type.FACTS;
        }
    }

    /** {@code :- param(name, "value").} The value is optional. */
    record Param(String name, Term.@Nullable Constant value, Span span) implements Item {
        @Override
        public Type type() {
            return Type.PARAM;
        }
    }

    /** {@code :- default(query).} */
    record Default(Expression query, Span span) implements Item {
        @Override
        public Type type() {
            return Type.DEFAULT;
        }
    }

    /** {@code :- test("name", goal).} */
    record Test(Term.Constant name, Expression goal, Span span) implements Item {
        @Override
        public Type type() {
            return Type.TEST;
        }
    }
}
