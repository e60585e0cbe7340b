package dev.modus.proof;

import dev.modus.source.Span;
import java.util.List;

/**
 * A node of a proof. A subproof that is used in several places is one object, and proofs compare by identity: walk
 * them with a set of those seen, since the tree can be exponentially larger than the graph.
 */
public final class Proof {
    /** What a node stands for. */
    public enum Type {
        /** An image or a layer, proved by a rule from the children. */
        RULE,
        /** A {@code from}, a {@code run}, a {@code copy}, or a setting that is written as a step. */
        STEP,
        /** An operator, applied to the children. */
        OPERATOR,
        /** A fact, a built-in, a negation, or logic proved by a rule from the children. */
        LOGIC
    }

    private final Type type;
    private final String text;
    private final Span span;
    private final List<Proof> children;

    public Proof(Type type, String text, Span span, List<Proof> children) {
        this.type = type;
        this.text = text;
        this.span = span;
        this.children = List.copyOf(children);
    }

    public Type type() {
        return type;
    }

    /** The goal with its values filled in, such as {@code flags("debug", "-Og")} or {@code ::set_user("app")}. */
    public String text() {
        return text;
    }

    /**
     * Returns the place of the clause, data row or operator definition that proves the goal. For a built-in, it is the
     * place of the call.
     */
    public Span span() {
        return span;
    }

    /** Returns the subproofs, in the order in which their goals are written. */
    public List<Proof> children() {
        return children;
    }

    @Override
    public String toString() {
        return text;
    }
}
