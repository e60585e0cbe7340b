package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.internal.backend.StepLog;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;

/** What a worker tells of the step in hand. */
public final class StepReport {
    private final ProgressListener progress;
    private final Task task;
    private final StepLog log;
    private Step part;
    private Outcome success = Outcome.DONE;

    StepReport(String name, Step step, BuildRequest request, ProgressListener progress) {
        this.progress = progress;
        this.task = new Task(name, step);
        this.log = new StepLog(request.secrets().values(), line -> progress.output(task, line));
        this.part = step;
        progress.started(task);
    }

    /** Takes what the step prints. */
    public StepLog log() {
        return log;
    }

    /** Says that an earlier build had done the work. */
    public void cached() {
        success = Outcome.CACHED;
    }

    /** Says which part of a merge, or which whole step, a fault from now on belongs to. */
    public void workingOn(Step current) {
        part = current;
    }

    public void transferred(long bytes, long total) {
        progress.transferred(task, bytes, total);
    }

    /**
     * Checks that a base is for the wanted platform. For the builder's own platform a mismatch is only a warning, since
     * a base that exists for one platform alone often runs under emulation.
     */
    public void checkPlatform(Platform base, Platform wanted, Platform own) {
        if (!base.os().equals(wanted.os()) || !base.architecture().equals(wanted.architecture())) {
            String message = "the base image is for " + base + ", not " + wanted;
            if (!wanted.equals(own)) {
                throw new ModusException(Diagnostic.error(part.span(), message));
            }
            progress.notice(Diagnostic.warning(part.span(), message));
        }
    }

    void succeeded() {
        log.finish();
        progress.finished(task, success);
    }

    void cancelled() {
        progress.finished(task, Outcome.CANCELLED);
    }

    /** Equal parts are shared between merges, so the answers that are lost go by the whole step. */
    StepFailure failed(Plan plan, Step step, String cause) {
        StepFailure failure = new StepFailure(part, cause, plan.imagesNeeding(step), log.finish());
        progress.finished(task, Outcome.FAILED);
        return failure;
    }
}
