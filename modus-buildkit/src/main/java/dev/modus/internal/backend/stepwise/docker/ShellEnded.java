package dev.modus.internal.backend.stepwise.docker;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;

/** The image's shell ended when it should have waited for the runs, so it is no POSIX shell despite its name. */
final class ShellEnded extends ModusException {
    private static final long serialVersionUID = 1L;

    ShellEnded(String program, ModusException cause) {
        super(
                Diagnostic.error(
                                null,
                                "the image's " + program + " ended before the step's runs could be started through it")
                        .withHelp("a merge of several runs needs a POSIX shell there"),
                cause);
    }
}
