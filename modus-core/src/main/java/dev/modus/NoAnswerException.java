package dev.modus;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;

/** Thrown when a plan or a proof is asked of a valid query that has no answer. The diagnostic says why it has none. */
public final class NoAnswerException extends ModusException {
    private static final long serialVersionUID = 1L;

    NoAnswerException(Diagnostic explanation) {
        super(explanation);
    }
}
