package dev.modus.cli.lsp;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** Makes the server's threads. */
final class Workers {
    // Parsing recurses over the nesting of a clause. A large stack costs no memory until it is used.
    private static final long STACK_BYTES = 512L << 20;

    private Workers() {}

    /** A thread that does its tasks in order, and does not keep the process alive. */
    static ScheduledExecutorService single(String name) {
        return Executors.newSingleThreadScheduledExecutor(task -> {
            Thread thread = new Thread(null, task, "modus-lsp-" + name, STACK_BYTES);
            thread.setDaemon(true);
            return thread;
        });
    }
}
