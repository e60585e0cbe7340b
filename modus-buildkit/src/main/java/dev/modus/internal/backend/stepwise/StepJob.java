package dev.modus.internal.backend.stepwise;

import dev.modus.build.StepFailure;
import dev.modus.plan.Base;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A step or a cache probe of one plan, with the jobs that wait for it. The queue's lock guards its state. */
final class StepJob {
    private final PlanRun<?> run;
    private final Step step;
    private final boolean isProbe;
    private final List<StepJob> dependents = new ArrayList<>();
    private int pendingInputs;

    private StepJob(PlanRun<?> run, Step step, boolean isProbe) {
        this.run = run;
        this.step = step;
        this.isProbe = isProbe;
    }

    static List<StepJob> allOf(PlanRun<?> run) {
        Map<Step, StepJob> steps = new HashMap<>();
        Map<Step, StepJob> probes = new HashMap<>();
        List<StepJob> jobs = new ArrayList<>();
        for (Step step : run.plan().steps()) {
            StepJob job = new StepJob(run, step, false);
            step.inputs().forEach(input -> job.waitFor(steps.get(input)));
            for (Step probe : step.caching().probes()) {
                job.waitFor(probes.computeIfAbsent(probe, unused -> {
                    StepJob fresh = new StepJob(run, probe, true);
                    fresh.waitFor(steps.get(probe.parent()));
                    jobs.add(fresh);
                    return fresh;
                }));
            }
            steps.put(step, job);
            jobs.add(job);
        }
        return jobs;
    }

    private void waitFor(@Nullable StepJob input) {
        Objects.requireNonNull(input).dependents.add(this);
        pendingInputs++;
    }

    boolean isBase() {
        return step.action() instanceof Base;
    }

    boolean isReady() {
        return pendingInputs == 0;
    }

    @Nullable
    StepFailure perform() throws InterruptedException {
        return run.perform(step, isProbe);
    }

    /** Records that this job is done, and returns the jobs that have become ready. */
    List<StepJob> markDone() {
        List<StepJob> ready = new ArrayList<>();
        for (StepJob dependent : dependents) {
            if (--dependent.pendingInputs == 0) {
                ready.add(dependent);
            }
        }
        return ready;
    }
}
