package dev.modus.stepwise;

import dev.modus.build.StepFailure;
import dev.modus.plan.From;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A step or a cache probe of one plan, with the jobs that wait for it. Its queue guards its state. */
final class Job {
    private final PlanRun<?> run;
    private final Step step;
    private final boolean isProbe;
    private final List<Job> dependents = new ArrayList<>();
    private int awaited;

    private Job(PlanRun<?> run, Step step, boolean isProbe) {
        this.run = run;
        this.step = step;
        this.isProbe = isProbe;
    }

    static List<Job> allOf(PlanRun<?> run) {
        Map<Step, Job> steps = new HashMap<>();
        Map<Step, Job> probes = new HashMap<>();
        List<Job> jobs = new ArrayList<>();
        for (Step step : run.plan().steps()) {
            Job job = new Job(run, step, false);
            step.inputs().forEach(input -> job.waitFor(steps.get(input)));
            for (Step probe : step.caching().probes()) {
                job.waitFor(probes.computeIfAbsent(probe, unused -> {
                    Job fresh = new Job(run, probe, true);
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

    private void waitFor(@Nullable Job input) {
        Objects.requireNonNull(input).dependents.add(this);
        awaited++;
    }

    boolean isBase() {
        return step.action() instanceof From;
    }

    boolean isReady() {
        return awaited == 0;
    }

    @Nullable
    StepFailure perform() throws InterruptedException {
        return run.perform(step, isProbe);
    }

    /** Notes that this job is done, and gives those that waited for nothing else. */
    List<Job> release() {
        List<Job> ready = new ArrayList<>();
        for (Job dependent : dependents) {
            if (--dependent.awaited == 0) {
                ready.add(dependent);
            }
        }
        return ready;
    }
}
