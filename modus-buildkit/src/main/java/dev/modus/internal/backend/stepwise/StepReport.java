package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.internal.backend.BaseCheck;
import dev.modus.internal.backend.FoundImage;
import dev.modus.internal.backend.InputListener;
import dev.modus.internal.backend.ProxyConflicts;
import dev.modus.internal.backend.StepLog;
import dev.modus.internal.backend.UsedBases;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;

/** Reports the progress, the output and the outcome of one step. */
public final class StepReport {
    private final ProgressListener progress;
    private final BuildRequest request;
    private final Task task;
    private final StepLog log;
    private final UsedBases usedBases;
    private Step part;
    private Outcome success = Outcome.DONE;

    StepReport(String name, Step step, BuildRequest request, UsedBases usedBases, ProgressListener progress) {
        this.usedBases = usedBases;
        this.progress = progress;
        this.request = request;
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

    /** Says that no earlier build has done the work, before it begins. */
    public void missed() {
        InputListener.of(progress).missed(task);
    }

    void notCached() {
        success = Outcome.DONE;
    }

    /** Says which part of a merge, or which whole step, a fault from now on belongs to. */
    public void workingOn(Step current) {
        part = current;
    }

    /** The step or the part that {@link #workingOn} named last. */
    public Step part() {
        return part;
    }

    public void transferred(long bytes, long total) {
        progress.transferred(task, bytes, total);
    }

    /** Says which image this step got, and checks it as {@link BaseCheck} does. {@code own} is the builder's platform. */
    public void foundImage(FoundImage image, Platform own) {
        usedBases.foundImage(part, image);
        BaseCheck.check(part, image.config(), image.wanted(), own, progress::notice);
        ProxyConflicts.inBase(part, image.config().environment(), request).ifPresent(progress::notice);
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
