package dev.modus;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;

/** A plan or a proof was asked of a sound query that has no answer. The diagnostic says why it has none. */
public final class NoAnswerException extends ModusException {
    private static final long serialVersionUID = 1L;

    NoAnswerException(Diagnostic explanation) {
        super(explanation);
    }
}
