package dev.modus.internal.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * Runs a job for each item of a list, on several threads. If a job throws or the caller is interrupted, the other jobs
 * are interrupted. No call returns before all its jobs have ended, so they have cleaned up by then.
 */
public final class Parallel {
    /** The work for one item. */
    public interface Job<T, R> {
        R apply(T item) throws InterruptedException;
    }

    /** The work for one item, when it has no result. */
    public interface VoidJob<T> {
        void accept(T item) throws InterruptedException;
    }

    /** Work that needs no item. */
    public interface Piece {
        void run() throws InterruptedException;
    }

    private Parallel() {}

    /** Runs two pieces of work side by side. */
    public static void both(Piece first, Piece second) throws InterruptedException {
        each(List.of(first, second), 2, Piece::run);
    }

    /** Runs the job for every item, at most {@code limit} at a time. */
    public static <T> void each(List<T> items, int limit, VoidJob<T> job) throws InterruptedException {
        eachWhile(items, limit, item -> {
            job.accept(item);
            return true;
        });
    }

    /** Runs the job for every item, at most {@code limit} at a time, and returns the results in the items' order. */
    public static <T, R> List<R> map(List<T> items, int limit, Job<T, R> job) throws InterruptedException {
        AtomicReferenceArray<R> results = new AtomicReferenceArray<>(items.size());
        List<Integer> indexes = IntStream.range(0, items.size()).boxed().toList();
        each(indexes, limit, i -> results.set(i, job.apply(items.get(i))));
        return indexes.stream().map(results::get).toList();
    }

    /**
     * Runs the job for every item, at most {@code limit} at a time, until one job returns false. The running jobs are
     * then interrupted, whatever they throw is ignored, and no more are started.
     *
     * @return whether every job returned true
     */
    public static <T> boolean eachWhile(List<T> items, int limit, Job<T, Boolean> job) throws InterruptedException {
        if (items.size() == 1) {
            return job.apply(items.get(0));
        }
        AtomicInteger next = new AtomicInteger();
        AtomicBoolean stopped = new AtomicBoolean();
        AtomicReference<Throwable> fault = new AtomicReference<>();
        BlockingQueue<Thread> ended = new LinkedBlockingQueue<>();
        Runnable work = () -> {
            try {
                for (int i = next.getAndIncrement(); i < items.size() && !stopped.get(); i = next.getAndIncrement()) {
                    if (!job.apply(items.get(i))) {
                        stopped.set(true);
                    }
                }
            } catch (InterruptedException | RuntimeException | Error e) {
                if (!stopped.getAndSet(true)) {
                    fault.set(e);
                }
            } finally {
                ended.add(Thread.currentThread());
            }
        };
        List<Thread> workers = new ArrayList<>();
        boolean stoppedEarly;
        try {
            while (workers.size() < Math.min(limit, items.size())) {
                workers.add(Threads.start("modus-worker", work));
            }
            while (!workers.isEmpty() && !stopped.get()) {
                workers.remove(ended.take());
            }
        } finally {
            stoppedEarly = stopped.getAndSet(true);
            interruptAndJoin(workers);
        }
        rethrow(fault);
        return !stoppedEarly;
    }

    private static void interruptAndJoin(List<Thread> workers) {
        workers.forEach(Thread::interrupt);
        boolean interrupted = false;
        for (Thread worker : workers) {
            while (worker.isAlive()) {
                try {
                    worker.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static void rethrow(AtomicReference<Throwable> fault) throws InterruptedException {
        if (fault.get() instanceof RuntimeException e) {
            throw e;
        } else if (fault.get() instanceof Error e) {
            throw e;
        } else if (fault.get() instanceof InterruptedException e) {
            throw e;
        }
    }
}
