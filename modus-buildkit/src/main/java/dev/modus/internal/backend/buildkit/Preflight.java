package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.internal.backend.BaseCheck;
import dev.modus.internal.backend.Refusals;
import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Checks that a plan's base images and context files exist, before any step runs. */
final class Preflight {
    private static final int MOST_AT_ONCE = 32;

    private final Plan plan;
    private final ProgressListener progress;
    private final Map<String, BaseImage> bases = new ConcurrentHashMap<>();
    private final List<StepFailure> failures = Collections.synchronizedList(new ArrayList<>());

    Preflight(Plan plan, ProgressListener progress) {
        this.plan = plan;
        this.progress = progress;
    }

    void findSources(BuildContext context) {
        for (Step step : plan.steps()) {
            for (Step part : step.parts()) {
                ((Layer) part.action()).contextSources().forEach(source -> findSource(context, part, source));
            }
        }
    }

    private void findSource(BuildContext context, Step copy, String source) {
        try {
            for (String match : context.expand(source, passed -> {})) {
                if (context.find(context.resolve(match)) == null) {
                    Diagnostic missing = context.missing(match);
                    fail(copy, missing.message() + (missing.help() == null ? "" : "; " + missing.help()));
                    return;
                }
            }
        } catch (ModusException e) {
            fail(copy, Refusals.cause(e.diagnostics().get(0)));
        }
    }

    void findBases(BuildKitConnection connection, Gateway gateway, BuildRequest request, WorkerInfo worker)
            throws InterruptedException {
        List<Step> steps = new ArrayList<>(plan.steps());
        steps.removeIf(step -> !(step.action() instanceof From from) || from.isScratch());
        boolean classicStore = worker.store() == WorkerInfo.Store.DOCKER_CLASSIC;
        Parallel.each(steps, Math.min(MOST_AT_ONCE, request.resolveConcurrency()), step -> {
            String reference = ((From) step.action()).reference();
            Task task = new Task(step.toString(), step);
            progress.started(task);
            Outcome outcome = Outcome.CANCELLED;
            try {
                BaseImage base = gateway.resolve(reference, plan.platform(), request.pull(), classicStore);
                bases.put(reference, base);
                BaseCheck.check(step, base.config(), plan.platform(), worker.platform(), progress::notice);
                outcome = Outcome.DONE;
            } catch (ModusException e) {
                outcome = fail(step, Refusals.cause(e.diagnostics().get(0)));
            } catch (StatusRuntimeException e) {
                connection.requireAnswer(e);
                outcome = fail(step, EngineText.of(e));
            } finally {
                progress.finished(task, outcome);
            }
        });
    }

    private Outcome fail(Step step, String cause) {
        failures.add(new StepFailure(step, cause, plan.imagesNeeding(step), List.of()));
        return Outcome.FAILED;
    }

    /** The resolved base images, keyed by the reference in their {@code from}. */
    Map<String, BaseImage> bases() {
        return bases;
    }

    List<StepFailure> failures() {
        List<StepFailure> ordered = new ArrayList<>(failures);
        ordered.sort(Comparator.comparingInt(failure -> failure.step().number()));
        return ordered;
    }

    /** The plan without the images that need a failed step. */
    Plan remainder() {
        if (failures.isEmpty()) {
            return plan;
        }
        Set<Image> lost = new HashSet<>();
        failures.forEach(failure -> lost.addAll(failure.answers()));
        return plan.only(
                plan.images().stream().filter(image -> !lost.contains(image)).toList());
    }
}
