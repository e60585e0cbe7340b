package dev.modus.internal.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Works through a list on several threads. The first fault, or an interrupt of the caller, interrupts the other jobs, and
 * no call returns before all of them have ended: whatever they clean up is cleaned up by then.
 */
public final class Parallel {
    /** The work for one item. */
    public interface Job<T, R> {
        R apply(T item) throws InterruptedException;
    }

    /** The work for one item, when it has no result. */
    public interface Chore<T> {
        void accept(T item) throws InterruptedException;
    }

    private Parallel() {}

    /** As {@link #map}, with no results. */
    public static <T> void each(List<T> items, int limit, Chore<T> chore) throws InterruptedException {
        map(items, limit, item -> {
            chore.accept(item);
            return item;
        });
    }

    /** The results in the order of the items, from at most {@code limit} jobs at a time. */
    public static <T, R> List<R> map(List<T> items, int limit, Job<T, R> job) throws InterruptedException {
        if (items.size() == 1) {
            return List.of(job.apply(items.get(0)));
        }
        AtomicReferenceArray<R> results = new AtomicReferenceArray<>(items.size());
        AtomicInteger next = new AtomicInteger();
        AtomicBoolean stopped = new AtomicBoolean();
        AtomicReference<Throwable> fault = new AtomicReference<>();
        BlockingQueue<Thread> ended = new LinkedBlockingQueue<>();
        Runnable work = () -> {
            try {
                for (int i = next.getAndIncrement(); i < items.size() && !stopped.get(); i = next.getAndIncrement()) {
                    results.set(i, job.apply(items.get(i)));
                }
            } catch (InterruptedException | RuntimeException | Error e) {
                fault.compareAndSet(null, e);
                stopped.set(true);
            } finally {
                ended.add(Thread.currentThread());
            }
        };
        List<Thread> workers = new ArrayList<>();
        try {
            while (workers.size() < Math.min(limit, items.size())) {
                Thread worker = new Thread(work, "modus-worker");
                worker.setDaemon(true);
                worker.start();
                workers.add(worker);
            }
            while (!workers.isEmpty() && fault.get() == null) {
                workers.remove(ended.take());
            }
        } finally {
            stopped.set(true);
            stop(workers);
        }
        rethrow(fault);
        List<R> ordered = new ArrayList<>(items.size());
        for (int i = 0; i < items.size(); i++) {
            ordered.add(results.get(i));
        }
        return ordered;
    }

    private static void stop(List<Thread> workers) {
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
