package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.util.Text;
import dev.modus.plan.From;
import dev.modus.plan.Plan;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The steps of one plan as they get done: each is reported, and its result or its failure kept. */
final class PlanRun<I> {
    private final Plan plan;
    private final BuildRequest request;
    private final ProgressListener progress;
    private final StepWorker<I> worker;
    private final Map<Step, I> results = new ConcurrentHashMap<>();
    // A probe may equal a step of the plan, and is other work all the same.
    private final Map<Step, String> probeResults = new ConcurrentHashMap<>();

    PlanRun(Plan plan, BuildRequest request, ProgressListener progress, StepWorker<I> worker) {
        this.plan = plan;
        this.request = request;
        this.progress = progress;
        this.worker = worker;
    }

    Plan plan() {
        return plan;
    }

    /** Null until the step is done. */
    @Nullable
    I result(Step step) {
        return results.get(step);
    }

    /** Does a step whose inputs are done, and gives its failure if it fails. */
    @Nullable
    StepFailure perform(Step step, boolean isProbe) throws InterruptedException {
        if (step.action() instanceof Setting setting) {
            results.put(step, worker.set(setting, done(step.parent())));
            return null;
        }
        String platform = request.plans().size() > 1 ? " for " + plan.platform() : "";
        StepReport report = new StepReport((isProbe ? "probe " : "") + step + platform, step, request, progress);
        try {
            work(step, isProbe, report);
            report.succeeded();
            return null;
        } catch (InterruptedException e) {
            report.cancelled();
            throw e;
        } catch (IOException | RuntimeException e) {
            if (Thread.interrupted()) {
                report.cancelled();
                throw new InterruptedException();
            }
            return report.failed(plan, step, cause(e));
        }
    }

    private void work(Step step, boolean isProbe, StepReport report) throws IOException, InterruptedException {
        if (step.action() instanceof From from) {
            results.put(step, worker.from(from, plan.platform(), report));
        } else if (isProbe) {
            probeResults.put(step, worker.probe(step, done(step.parent()), report));
        } else {
            List<String> keys = new ArrayList<>(step.caching().keys());
            step.caching().probes().forEach(probe -> keys.add(Objects.requireNonNull(probeResults.get(probe))));
            results.put(step, worker.layer(step, done(step.parent()), this::done, keys, report));
        }
    }

    private I done(@Nullable Step step) {
        return Objects.requireNonNull(results.get(Objects.requireNonNull(step)));
    }

    private static String cause(Exception fault) {
        if (fault instanceof IOException failure) {
            return Text.reason(failure);
        } else if (fault instanceof ModusException known) {
            Diagnostic first = known.diagnostics().get(0);
            return first.help() == null ? first.message() : first.message() + " (" + first.help() + ")";
        }
        throw (RuntimeException) fault;
    }
}
