package dev.modus.internal.lang.syntax;

import dev.modus.source.Span;
import java.util.List;
import java.util.function.Consumer;

/** An argument. */
public sealed interface Term {
    /** One constant for each record below, so that a switch over terms fails to compile if it misses one. */
    enum Type {
        VARIABLE,
        CONSTANT,
        FORMAT,
        LIST_OF
    }

    Type type();

    Span span();

    /** Visits each occurrence of a variable, from left to right. */
    default void forEachVariable(Consumer<Variable> visitor) {
        List<? extends Term> inside = switch (type()) {
            case VARIABLE -> {
                visitor.accept((Variable) this);
                yield List.of();
            }
            case CONSTANT -> List.of();
            case FORMAT -> ((Format) this).variables();
            case LIST_OF -> ((ListOf) this).items();
        };
        for (Term term : inside) {
            term.forEachVariable(visitor);
        }
    }

    /** A variable. Those that later stages make have a {@link Names#unique unique} name. */
    record Variable(String name, Span span) implements Term {
        @Override
        public Type type() {
            return Type.VARIABLE;
        }

        /** Whether this is {@code _}, of which each occurrence is a variable of its own. */
        public boolean isAnonymous() {
            return name.equals("_") || name.equals("__");
        }
    }

    /** A plain string, with its escapes resolved. */
    record Constant(String value, Span span) implements Term {
        @Override
        public Type type() {
            return Type.CONSTANT;
        }
    }

    /** An f-string: a piece of text, then each variable followed by another piece. */
    record Format(List<String> pieces, List<Variable> variables, Span span) implements Term {
        @Override
        public Type type() {
            return Type.FORMAT;
        }
    }

    /** A flat list. */
    record ListOf(List<Term> items, Span span) implements Term {
        @Override
        public Type type() {
            return Type.LIST_OF;
        }
    }
}
