package dev.modus.internal.concurrent;

import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.Task;
import java.time.Duration;
import java.util.function.Predicate;

/** Reports the start and the end of a piece of work, however it ends. */
public final class Tasks {
    /** Work that needs nothing passed in. */
    public interface Work<R> {
        R get() throws InterruptedException;
    }

    private Tasks() {}

    /** Runs the work as a task that belongs to no step, such as a pull or a push. */
    public static <R> R run(ProgressListener progress, String name, Parallel.Job<Task, R> work)
            throws InterruptedException {
        Task task = new Task(name, null);
        return run(progress, task, () -> work.apply(task), result -> true);
    }

    /** Does the work as the given task, which counts as cancelled unless its result is {@code complete}. */
    public static <R> R run(ProgressListener progress, Task task, Work<R> work, Predicate<R> complete)
            throws InterruptedException {
        progress.started(task);
        Outcome outcome = Outcome.CANCELLED;
        try {
            R result = work.get();
            outcome = complete.test(result) ? Outcome.DONE : Outcome.CANCELLED;
            return result;
        } catch (RuntimeException e) {
            outcome = Thread.currentThread().isInterrupted() ? Outcome.CANCELLED : Outcome.FAILED;
            throw e;
        } finally {
            progress.finished(task, outcome);
        }
    }

    /** Does the work and reports its wall time as a phase. */
    public static <R> R phase(ProgressListener progress, String name, Work<R> work) throws InterruptedException {
        long start = System.nanoTime();
        try {
            return work.get();
        } finally {
            progress.phase(name, Duration.ofNanos(System.nanoTime() - start));
        }
    }
}
