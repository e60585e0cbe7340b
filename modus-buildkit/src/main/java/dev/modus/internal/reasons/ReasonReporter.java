package dev.modus.internal.reasons;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.InputListener;
import dev.modus.internal.concurrent.ForwardingListener;
import dev.modus.internal.concurrent.Threads;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.ModusException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Adds {@link ProgressListener#reason reasons} to a backend's progress. It does nothing until a step misses the cache,
 * and then works on a thread of its own while the build goes on.
 */
public final class ReasonReporter extends ForwardingListener implements InputListener, AutoCloseable {
    /** {@code sure} is false for a step that failed in silence, which it may do before the builder asks its cache. */
    private record Miss(Task task, Step step, boolean sure) {}

    private final BuildRequest request;
    private final Backend backend;
    private final Map<String, String> environment;
    private final ObservedBuild observed = new ObservedBuild();
    private final Set<Step> missed = ConcurrentHashMap.newKeySet();

    // This object's lock guards the fields below.
    private final Set<Step> running = new HashSet<>();
    private final Deque<Miss> waiting = new ArrayDeque<>();
    private @Nullable Thread worker;
    private boolean closed;

    public ReasonReporter(
            BuildRequest request, Backend backend, Map<String, String> environment, ProgressListener progress) {
        super(progress);
        this.request = request;
        this.backend = backend;
        this.environment = environment;
    }

    @Override
    public void foundImage(Step base, Platform platform, ImageConfig config) {
        observed.foundImage(base, platform, config);
    }

    @Override
    public void foundFiles(Step base, FileTree files, String origin) {
        observed.foundFiles(base, files, origin);
    }

    @Override
    public BuildContext opened(BuildContext directory) {
        observed.opened(directory);
        return directory;
    }

    @Override
    public void built(Image answer, Platform platform) {
        observed.built(answer, platform);
        super.built(answer, platform);
    }

    @Override
    public void started(Task task) {
        super.started(task);
        Step step = task.step();
        if (step != null && step.action() instanceof Layer) {
            synchronized (this) {
                running.add(step);
            }
        }
    }

    /** A step that prints is not cached, so a long one need not end before its reason is told. */
    @Override
    public void output(Task task, String line) {
        super.output(task, line);
        missed(task);
    }

    @Override
    public void missed(Task task) {
        Step step = task.step();
        if (step != null && step.action() instanceof Layer) {
            miss(task, step, true);
        }
    }

    @Override
    public void finished(Task task, Outcome outcome) {
        super.finished(task, outcome);
        Step step = task.step();
        if (step != null && step.action() instanceof Layer) {
            observed.finished(step, outcome);
            if (outcome == Outcome.DONE || outcome == Outcome.FAILED) {
                miss(task, step, outcome == Outcome.DONE);
            }
            synchronized (this) {
                running.remove(step);
                notifyAll();
            }
        }
    }

    private synchronized void miss(Task task, Step step, boolean sure) {
        if (!closed && missed.add(step)) {
            waiting.add(new Miss(task, step, sure));
            notifyAll();
            if (worker == null) {
                worker = Threads.start("modus-reasons", this::work);
            }
        }
    }

    private void work() {
        BuildRecorder recorder = new BuildRecorder(request, backend, UserDirectories.cache(environment), observed);
        recorder.trim();
        try {
            for (Miss miss = next(); miss != null; miss = next()) {
                Task task = miss.task;
                recorder.explain(miss.step, missed, miss.sure).ifPresent(text -> reason(task, text));
                if (isIdle()) {
                    recorder.saveFiles();
                }
            }
        } catch (InterruptedException | ModusException e) {
            // The build has been stopped, or a directory has gone. What is known so far is still worth keeping.
        }
        recorder.save();
    }

    private synchronized boolean isIdle() {
        return waiting.isEmpty();
    }

    /** Waits for a miss whose inputs have ended. BuildKit may report a step's output before the end of its input. */
    private synchronized @Nullable Miss next() throws InterruptedException {
        while (true) {
            for (Iterator<Miss> each = waiting.iterator(); each.hasNext(); ) {
                Miss miss = each.next();
                if (closed || BuildRecorder.layersBelow(miss.step).stream().noneMatch(running::contains)) {
                    each.remove();
                    return miss;
                }
            }
            if (closed) {
                return null;
            }
            wait();
        }
    }

    /** Waits until the last reasons are told and the build is recorded. An interrupt cuts that short. */
    @Override
    public void close() {
        Thread started;
        synchronized (this) {
            closed = true;
            notifyAll();
            started = worker;
        }
        boolean interrupted = false;
        while (started != null && started.isAlive()) {
            try {
                started.join();
            } catch (InterruptedException e) {
                interrupted = true;
                started.interrupt();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
