package dev.modus.e2e;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Keeps checked exceptions, temporary folders and polling out of the tests. */
final class Io {
    /** Long enough for any condition on a busy machine; only a failing test waits it out. */
    static final Duration PATIENCE = Duration.ofMinutes(5);

    // Short, because sockets are made below it and their paths hold about 100 bytes.
    private static final Path SCRATCH = get(() -> Files.createTempDirectory("modus"));

    static {
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() -> run(() -> new ProcessBuilder("rm", "-rf", SCRATCH.toString())
                        .start()
                        .waitFor())));
    }

    private Io() {}

    interface Call<T> {
        T call() throws IOException, InterruptedException;
    }

    interface Action {
        void run() throws IOException, InterruptedException;
    }

    static <T> T get(Call<T> call) {
        try {
            return call.call();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AssertionError(e);
        }
    }

    static void run(Action action) {
        get(() -> {
            action.run();
            return null;
        });
    }

    /** A new empty folder, which is removed when the tests end. */
    static Path tempDir() {
        return get(() -> Files.createTempDirectory(SCRATCH, ""));
    }

    /** Waits until the condition holds, and fails with the description if it never does. */
    static void await(Supplier<String> what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new AssertionError("waited in vain for " + what.get());
            }
            run(() -> Thread.sleep(25));
        }
    }
}
