package dev.modus.internal.lang.builtin;

import java.util.List;

/** What built-in predicates and operators have in common: how they are called. */
public interface Signature {
    /** The name in a Modusfile. */
    String word();

    List<String> parameters();

    /** Whether Modus 0.1 had it. A file may redefine the others, so that a new built-in breaks no old file. */
    boolean isReserved();

    default boolean accepts(int arity) {
        return arity == parameters().size();
    }

    /** A call with the parameters named, such as {@code copy(Source, Destination)}. */
    default String usage() {
        return word() + (parameters().isEmpty() ? "" : "(" + String.join(", ", parameters()) + ")");
    }
}
