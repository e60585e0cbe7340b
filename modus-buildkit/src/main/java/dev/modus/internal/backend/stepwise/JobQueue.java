package dev.modus.internal.backend.stepwise;

import dev.modus.build.StepFailure;
import dev.modus.internal.concurrent.Parallel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Hands jobs to threads as they become ready. A job whose input failed never becomes ready. */
final class JobQueue {
    private final Set<StepJob> members;
    private final boolean keepGoing;
    private final Queue<StepJob> ready = new ArrayDeque<>();
    private final List<StepFailure> failures = new ArrayList<>();
    private int running;

    private JobQueue(List<StepJob> jobs, boolean keepGoing) {
        this.members = new HashSet<>(jobs);
        this.keepGoing = keepGoing;
        jobs.stream().filter(StepJob::isReady).forEach(ready::add);
    }

    /** Runs the jobs, at most {@code limit} at once, and returns the failures when all threads have ended. */
    static List<StepFailure> run(List<StepJob> jobs, int limit, boolean keepGoing) throws InterruptedException {
        JobQueue queue = new JobQueue(jobs, keepGoing);
        Parallel.eachWhile(Collections.nCopies(Math.min(limit, jobs.size()), queue), limit, JobQueue::work);
        return queue.failures;
    }

    /** Runs jobs until none is left. Returns false if a job failed and the other threads must stop. */
    private boolean work() throws InterruptedException {
        for (StepJob job = take(); job != null; job = take()) {
            StepFailure failure = job.perform();
            finish(job, failure);
            if (failure != null && !keepGoing) {
                return false;
            }
        }
        return true;
    }

    private synchronized @Nullable StepJob take() throws InterruptedException {
        while (ready.isEmpty() && running > 0) {
            wait();
        }
        if (Thread.interrupted()) {
            throw new InterruptedException();
        } else if (ready.isEmpty() || !(keepGoing || failures.isEmpty())) {
            return null;
        }
        running++;
        return ready.remove();
    }

    private synchronized void finish(StepJob job, @Nullable StepFailure failure) {
        if (failure == null) {
            job.markDone().stream().filter(members::contains).forEach(ready::add);
        } else {
            failures.add(failure);
        }
        running--;
        notifyAll();
    }
}
