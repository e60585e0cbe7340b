package dev.modus.cli;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets work clean up after Ctrl-C or SIGTERM. Java itself then ends the process, with 130 or 143. */
final class Interruption {
    private static final int EXIT_CODE = 130;
    private static final int PATIENCE_SECONDS = 20;

    interface Work {
        int run() throws IOException, InterruptedException;
    }

    private Interruption() {}

    /** Runs the work on this thread. A signal interrupts it, and the process ends once it has returned. */
    static int guard(Console console, Work work) throws IOException {
        Thread worker = Thread.currentThread();
        CountDownLatch ended = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(worker, ended, console), "interruption"));
        try {
            return work.run();
        } catch (InterruptedException e) {
            console.inform("interrupted\n");
            return EXIT_CODE;
        } finally {
            ended.countDown();
        }
    }

    private static void stop(Thread worker, CountDownLatch ended, Console console) {
        if (ended.getCount() == 0) {
            return;
        }
        worker.interrupt();
        try {
            if (!ended.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                console.inform("interrupted; gave up waiting for the builder to stop, so it may still be at work\n");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
