package dev.modus.internal.lang.syntax;

import dev.modus.source.Span;
import java.util.List;
import java.util.function.Consumer;

/** An argument. */
public sealed interface Term {
    Span span();

    /** Visits each occurrence of a variable, from left to right. */
    default void forEachVariable(Consumer<Variable> visitor) {
        if (this instanceof Variable variable) {
            visitor.accept(variable);
        } else if (this instanceof Format format) {
            format.variables().forEach(visitor);
        } else if (this instanceof ListOf list) {
            list.items().forEach(item -> item.forEachVariable(visitor));
        }
    }

    /** A variable. Those that later stages make have a {@link Names#unique unique} name. */
    record Variable(String name, Span span) implements Term {
        /** Whether this is {@code _}, of which each occurrence is a variable of its own. */
        public boolean isAnonymous() {
            return name.equals("_") || name.equals("__");
        }
    }

    /** A plain string, with its escapes resolved. */
    record Constant(String value, Span span) implements Term {}

    /** An f-string: a piece of text, then each variable followed by another piece. */
    record Format(List<String> pieces, List<Variable> variables, Span span) implements Term {}

    /** A flat list. */
    record ListOf(List<Term> items, Span span) implements Term {}
}
