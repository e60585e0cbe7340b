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

    /** Whether a file is forbidden to define this name with that many arguments. */
    default boolean reserves(int arity) {
        return isReserved() && accepts(arity);
    }

    /** A call with the parameters named, such as {@code copy(Source, Destination)}. */
    default String usage() {
        return usage(word(), parameters());
    }

    static String usage(String word, List<String> parameters) {
        return word + (parameters.isEmpty() ? "" : "(" + String.join(", ", parameters) + ")");
    }
}
