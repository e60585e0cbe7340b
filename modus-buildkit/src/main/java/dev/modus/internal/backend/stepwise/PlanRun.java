package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Refusals;
import dev.modus.internal.backend.UsedBases;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.step.Expansion;
import dev.modus.internal.util.Text;
import dev.modus.plan.Access;
import dev.modus.plan.Base;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Download;
import dev.modus.plan.Folder;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.Image;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The steps of one plan as they get done: each is reported, and its result or its failure kept. */
final class PlanRun<I> implements StepInputs<I> {
    private final Plan plan;
    private final BuildRequest request;
    private final ProgressListener progress;
    private final StepWorker<I> worker;
    private final FileBases fileBases;
    private final UsedBases usedBases;
    private final SharedSteps<I> sharedImages;
    private final SharedSteps<String> sharedProbes;
    private final Map<Step, String> names;
    private final Map<Step, List<Image>> answers;
    private final Map<Step, SourceFiles> files = new ConcurrentHashMap<>();
    private final Map<Step, I> results = new ConcurrentHashMap<>();
    // Kept apart from the results, because a probe can be the same object as a step of the plan.
    private final Map<Step, String> probeResults = new ConcurrentHashMap<>();

    PlanRun(
            Plan plan,
            BuildRequest request,
            ProgressListener progress,
            StepWorker<I> worker,
            FileBases fileBases,
            UsedBases usedBases,
            SharedSteps<I> sharedImages,
            SharedSteps<String> sharedProbes) {
        this.sharedImages = sharedImages;
        this.sharedProbes = sharedProbes;
        this.names = request.plans().size() > 1 ? SharedSteps.names(plan, request) : Map.of();
        this.answers = plan.images().stream().collect(Collectors.groupingBy(Image::step));
        this.fileBases = fileBases;
        this.usedBases = usedBases;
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
        StepFailure failure = performOnce(step, isProbe);
        if (failure == null && !isProbe) {
            answers.getOrDefault(step, List.of()).forEach(answer -> progress.built(answer, plan.platform()));
        }
        return failure;
    }

    private @Nullable StepFailure performOnce(Step step, boolean isProbe) throws InterruptedException {
        String name = names.get(step);
        if (name == null || step.platform() == null) {
            return performAlone(step, isProbe);
        }
        KeyedLock.Work<Optional<StepFailure>, RuntimeException> work =
                () -> Optional.ofNullable(performAlone(step, isProbe));
        return isProbe
                ? sharedProbes.once(name, step, probeResults, work)
                : sharedImages.once(name, step, results, work);
    }

    private @Nullable StepFailure performAlone(Step step, boolean isProbe) throws InterruptedException {
        if (step.action() instanceof Setting) {
            return set(step);
        }
        String platform = request.plans().size() > 1 ? " for " + platformOf(step) : "";
        StepReport report =
                new StepReport((isProbe ? "probe " : "") + step + platform, step, request, usedBases, progress);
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

    /** A setting takes no time, so it is reported only if its variables cannot be expanded. */
    private @Nullable StepFailure set(Step step) {
        try {
            results.put(step, worker.set((Setting) expanded(step).action(), done(step.parent())));
            return null;
        } catch (ModusException e) {
            return new StepReport(step.toString(), step, request, usedBases, progress).failed(plan, step, cause(e));
        }
    }

    private void work(Step step, boolean isProbe, StepReport report) throws IOException, InterruptedException {
        if (isProbe) {
            probeResults.put(step, worker.probe(expanded(step), done(step.parent()), report));
            return;
        }
        I image = switch (step.action().type()) {
            case BASE -> base(step, report);
            case LAYER -> worker.layer(expanded(step), done(step.parent()), this, cacheKeys(step), report);
            case SETTING -> throw new IllegalArgumentException("a setting is no task");
        };
        if (image != null) {
            results.put(step, image);
        }
    }

    private Step expanded(Step step) {
        return Expansion.apply(step, worker.config(done(step.parent())).environment(), progress::notice);
    }

    /** Gives null for a base that is only files, unless it is needed as an image. */
    private @Nullable I base(Step step, StepReport report) throws IOException, InterruptedException {
        Base base = (Base) step.action();
        return switch (base.kind()) {
            case FROM -> worker.from((From) base, platformOf(step), report);
            case DOWNLOAD -> keep(step, fileBases.download((Download) base, report), report);
            case GIT -> keep(step, fileBases.git((Git) base, report), report);
            case FOLDER -> keep(step, fileBases.folder((Folder) base), report);
            case NAMED_CONTEXT -> {
                ContextSource source = Objects.requireNonNull(request.contexts().get(((NamedContext) base).name()));
                yield source instanceof ContextSource.ImageName image
                        ? worker.from(new From(image.reference()), platformOf(step), report)
                        : keep(step, fileBases.directory(((ContextSource.Directory) source).path()), report);
            }
        };
    }

    private @Nullable I keep(Step base, SourceFiles found, StepReport report) throws IOException, InterruptedException {
        files.put(base, found);
        usedBases.foundFiles(base, found.tree(), found.origin());
        if (plan.steps().stream().map(Step::parent).noneMatch(base::equals)
                && plan.images().stream().map(Image::step).noneMatch(base::equals)) {
            return null;
        }
        I empty = worker.from(new From("scratch"), platformOf(base), report);
        report.notCached();
        Copy all = new Copy(base, List.of("/"), "/", Access.DEFAULT, CopyOptions.DEFAULT, Caching.DEFAULT);
        Step layer = new Step(base.number(), base, all, null, base.span(), base.rule());
        return worker.layer(layer, empty, this, List.of(), report);
    }

    private Platform platformOf(Step step) {
        return Objects.requireNonNullElse(step.platform(), plan.platform());
    }

    @Override
    public @Nullable SourceFiles files(Step source) {
        return files.get(source);
    }

    @Override
    public I image(Step source) {
        return done(source);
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
