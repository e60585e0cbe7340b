package dev.modus.internal.lang.builtin;

import java.util.List;

/**
 * A logic predicate that is computed.
 *
 * @param modes each is a set of argument positions, as bits, that suffices; the goal waits until one set is bound
 * @param many whether one call can have several answers
 */
public record Builtin(
        String word, List<String> parameters, List<Long> modes, boolean many, boolean isReserved, Code code)
        implements Signature {

    /** Computes the answers to a call. */
    public interface Code {
        /**
         * Gives each answer as a value for every argument. The solver checks those that were bound already.
         *
         * @throws IllegalArgumentException with a message for the user, when the arguments are a mistake
         */
        Iterable<List<String>> solve(Invocation call);
    }

    /** Whether a call with the arguments at these positions bound can be answered. */
    public boolean isReady(long bound) {
        for (long mode : modes) {
            if ((bound & mode) == mode) {
                return true;
            }
        }
        return false;
    }

    /** Whether it can give a variable a value, as opposed to only testing. */
    public boolean computes() {
        return modes.stream().anyMatch(mode -> Long.bitCount(mode) < parameters.size());
    }
}
