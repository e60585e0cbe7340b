package dev.modus.internal.concurrent;

import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import java.time.Duration;
import java.util.List;

/** Passes every event on. A listener that wraps another extends this, so that it cannot drop a new kind of event. */
public class ForwardingListener implements ProgressListener {
    private final ProgressListener next;

    protected ForwardingListener(ProgressListener next) {
        this.next = next;
    }

    @Override
    public void started(Task task) {
        next.started(task);
    }

    @Override
    public void output(Task task, String line) {
        next.output(task, line);
    }

    @Override
    public void transferred(Task task, long bytes, long total) {
        next.transferred(task, bytes, total);
    }

    @Override
    public void finished(Task task, Outcome outcome) {
        next.finished(task, outcome);
    }

    @Override
    public void reason(Task task, String reason) {
        next.reason(task, reason);
    }

    @Override
    public void built(Image answer, Platform platform) {
        next.built(answer, platform);
    }

    @Override
    public void skipped(Image answer) {
        next.skipped(answer);
    }

    @Override
    public void building(List<Plan> plans, String builder) {
        next.building(plans, builder);
    }

    @Override
    public void notice(Diagnostic notice) {
        next.notice(notice);
    }

    @Override
    public void phase(String name, Duration time) {
        next.phase(name, time);
    }
}
