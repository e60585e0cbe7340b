package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.CompleteAnswers;
import dev.modus.internal.backend.Material;
import dev.modus.internal.backend.Target;
import dev.modus.internal.backend.UsedBases;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Runs each step of a request once, as soon as its inputs are done. All bases are looked up first, so that a misspelt
 * name fails before any layer is built. The first failure stops the rest, unless the request says to keep going.
 *
 * @param <I> the builder's idea of an image
 */
public final class Scheduler<I> {
    private static final int MAX_BASES_AT_ONCE = 8;

    /** A target and its image, which has neither its label nor its tags yet. */
    public record Built<I>(Target target, I image, List<Material> materials) {}

    /** The targets of the answers that were built on all their platforms, and the steps that failed. */
    public record Result<I>(List<Built<I>> built, List<StepFailure> failures) {}

    private final BuildRequest request;
    private final ProgressListener progress;
    private final UsedBases usedBases;
    private final IdentityHashMap<Plan, PlanRun<I>> runs = new IdentityHashMap<>();

    /** The environment gives downloads and git their proxies, their credentials and the place of their cache. */
    public Scheduler(
            BuildRequest request, ProgressListener progress, StepWorker<I> worker, Map<String, String> environment) {
        this.request = request;
        this.progress = progress;
        this.usedBases = new UsedBases(request, progress);
        FileBases fileBases = new FileBases(request, progress, environment);
        SharedSteps<I> images = new SharedSteps<>();
        SharedSteps<String> probes = new SharedSteps<>();
        request.plans()
                .forEach(plan -> runs.put(
                        plan, new PlanRun<>(plan, request, progress, worker, fileBases, usedBases, images, probes)));
    }

    /**
     * Builds, with at most {@code limit} layers at once.
     *
     * @param own the builder's platform, which decides where the tags go
     */
    public Result<I> build(Platform own, int limit) throws InterruptedException {
        List<StepJob> bases = new ArrayList<>();
        List<StepJob> rest = new ArrayList<>();
        for (Plan plan : request.plans()) {
            StepJob.allOf(runOf(plan)).forEach(job -> (job.isBase() ? bases : rest).add(job));
        }
        List<StepFailure> failures = new ArrayList<>();
        int basesAtOnce = Math.min(MAX_BASES_AT_ONCE, request.resolveConcurrency());
        failures.addAll(Tasks.phase(progress, "resolve", () -> JobQueue.run(bases, basesAtOnce, request.keepGoing())));
        if (failures.isEmpty() || request.keepGoing()) {
            failures.addAll(Tasks.phase(progress, "build", () -> JobQueue.run(rest, limit, request.keepGoing())));
        }
        return new Result<>(failures.isEmpty() || request.keepGoing() ? completeAnswers(own) : List.of(), failures);
    }

    private PlanRun<I> runOf(Plan plan) {
        return Objects.requireNonNull(runs.get(plan));
    }

    private List<Built<I>> completeAnswers(Platform own) {
        List<Built<I>> built = new ArrayList<>();
        for (Target target : Target.all(request, own)) {
            I image = runOf(target.plan()).result(target.image().step());
            if (image != null) {
                built.add(new Built<>(target, image, usedBases.materialsOf(target)));
            }
        }
        CompleteAnswers<Built<I>> complete = new CompleteAnswers<>(request.plans(), built, Built::target);
        return built.stream()
                .filter(each -> complete.contains(each.target().image()))
                .toList();
    }
}
