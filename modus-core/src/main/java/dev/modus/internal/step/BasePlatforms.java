package dev.modus.internal.step;

import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.function.Consumer;

/** Which images can serve as the base for a platform. */
public final class BasePlatforms {
    private BasePlatforms() {}

    /** Whether two platforms have the same operating system and architecture, whatever their variants. */
    public static boolean sameProcessor(Platform a, Platform b) {
        return a.os().equals(b.os()) && a.architecture().equals(b.architecture());
    }

    /**
     * Checks the base that was found for a step. A registry serves an image that has no index whatever platform was
     * asked for. On the builder's own platform a mismatch is only a warning, because such a base often runs under
     * emulation.
     *
     * @throws ModusException for a mismatch on any other platform
     */
    public static void check(Step step, Platform found, Platform wanted, Platform own, Consumer<Diagnostic> warnings) {
        if (found.architecture().isEmpty() || sameProcessor(found, wanted)) {
            return;
        }
        String message = "the base image is for " + found + ", not " + wanted;
        if (!wanted.equals(own)) {
            throw new ModusException(Diagnostic.error(step.span(), message));
        }
        warnings.accept(Diagnostic.warning(step.span(), message));
    }
}
