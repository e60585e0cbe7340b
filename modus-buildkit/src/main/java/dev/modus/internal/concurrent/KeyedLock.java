package dev.modus.internal.concurrent;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Lets one thread at a time work on a key. For example, of two threads that pull one image, the second waits and then
 * finds it in the store.
 */
public final class KeyedLock {
    /** Work on one key. */
    public interface Work<R, X extends Exception> {
        R get() throws X, InterruptedException;
    }

    private final Map<String, Lock> locks = new ConcurrentHashMap<>();

    public <R, X extends Exception> R holding(String key, Work<R, X> work) throws X, InterruptedException {
        Lock lock = locks.computeIfAbsent(key, unused -> new ReentrantLock());
        lock.lockInterruptibly();
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }
}
