package dev.modus;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/**
 * Turns a stack overflow or an exhausted heap into a diagnostic. Both can happen when the limits are raised too far.
 */
final class ResourceGuard {
    private static final long LARGE_STACK = 8 << 20;

    private ResourceGuard() {}

    /**
     * Runs work that may be repeated, such as loading. Nesting up to the default limit needs nearly all of Java's usual
     * stack, so work that overflows is tried once more on a larger one.
     */
    static <T> T run(Supplier<T> work) {
        return run(
                () -> {
                    try {
                        return work.get();
                    } catch (StackOverflowError e) {
                        return onLargeStack(work);
                    }
                },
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

    private static <T> T onLargeStack(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(
                            work, task -> new Thread(null, task, "modus-deep", LARGE_STACK).start())
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
