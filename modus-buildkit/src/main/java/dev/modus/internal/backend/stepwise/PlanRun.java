package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Refusals;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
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
    // Kept apart from the results, because a probe can be the same object as a step of the plan.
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
        if (isProbe) {
            probeResults.put(step, worker.probe(step, done(step.parent()), report));
            return;
        }
        results.put(
                step,
                switch (step.action().type()) {
                    case BASE -> base((Base) step.action(), report);
                    case LAYER -> worker.layer(step, done(step.parent()), this::done, cacheKeys(step), report);
                    case SETTING -> throw new IllegalArgumentException("a setting is no task");
                });
    }

    private I base(Base base, StepReport report) throws IOException, InterruptedException {
        return switch (base.kind()) {
            case DOWNLOAD, GIT, NAMED_CONTEXT, FOLDER ->
                throw new ModusException(Diagnostic.error(null, "this builder cannot do " + base));
            case FROM -> worker.from((From) base, plan.platform(), report);
        };
    }

    private List<String> cacheKeys(Step step) {
        List<String> keys = new ArrayList<>(step.caching().keys());
        step.caching().probes().forEach(probe -> keys.add(Objects.requireNonNull(probeResults.get(probe))));
        return keys;
    }

    private I done(@Nullable Step step) {
        return Objects.requireNonNull(results.get(Objects.requireNonNull(step)));
    }

    private static String cause(Exception fault) {
        if (fault instanceof IOException failure) {
            return Text.reason(failure);
        } else if (fault instanceof ModusException known) {
            return Refusals.cause(known.diagnostics().get(0));
        }
        throw (RuntimeException) fault;
    }
}
