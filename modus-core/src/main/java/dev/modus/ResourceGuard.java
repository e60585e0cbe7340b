package dev.modus;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.function.Supplier;

/** The last defence, for when limits were raised past what this JVM's stack or heap can hold. */
final class ResourceGuard {
    private ResourceGuard() {}

    static <T> T run(Supplier<T> work) {
        return run(
                work,
                () -> Diagnostic.error(null, "the program needs more memory than Java has")
                        .withHelp("give Java a larger heap, with -Xmx"));
    }

    /** The work's own data is garbage by the time {@code outOfMemory} is called. */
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
