package dev.modus.internal.backend.stepwise.docker;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;

/** The image's shell does not run scripts or does not wait for the runs, so it is no POSIX shell despite its name. */
final class NoPosixShell extends ModusException {
    private static final long serialVersionUID = 1L;

    NoPosixShell(String program) {
        super(Diagnostic.error(null, "the step's runs cannot be started through the image's " + program)
                .withHelp("a merge of several runs needs a POSIX shell there"));
    }
}
