package dev.modus;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.function.Supplier;

/**
 * Turns a stack overflow or an exhausted heap into a diagnostic. Both can happen when the limits are raised too far.
 */
final class ResourceGuard {
    private ResourceGuard() {}

    static <T> T run(Supplier<T> work) {
        return run(
                work,
                () -> Diagnostic.error(null, "the program needs more memory than Java has")
                        .withHelp("give Java a larger heap, with -Xmx"));
    }

    /**
     * Runs the work. {@code outOfMemory} may allocate, because the work's data can be collected by the time it is
     * called.
     */
    static <T> T run(Supplier<T> work, Supplier<Diagnostic> outOfMemory) {
        try {
            return work.get();
        } catch (StackOverflowError e) {
            throw new ModusException(Diagnostic.error(null, "the input nests more deeply than Java's stack allows")
                    .withHelp("nest less, or give Java a larger stack, with -Xss"));
        } catch (OutOfMemoryError e) {
            throw new ModusException(outOfMemory.get());
        }
    }
}
