package dev.modus.cli;

import dev.modus.build.Builder;
import dev.modus.plan.Platform;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Opens a builder on another thread, because loading gRPC takes longer than solving most queries. */
final class PendingBuilder implements AutoCloseable {
    private final CompletableFuture<Builder> builder;

    PendingBuilder(Supplier<Builder> opener) {
        builder = CompletableFuture.supplyAsync(() -> open(opener), task -> new Thread(task, "connect").start());
    }

    /** Asking for the platform makes a builder that connects late find its engine now. */
    private static Builder open(Supplier<Builder> opener) {
        Builder opened = opener.get();
        Platform unused = opened.platform();
        return opened;
    }

    /** Waits for the builder, and throws whatever opening it threw. */
    Builder builder() {
        try {
            return builder.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Closes the builder, without waiting for one that is still being opened. */
    @Override
    public void close() {
        if (builder.isDone() && !builder.isCompletedExceptionally()) {
            builder.join().close();
        }
    }
}
