package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.internal.backend.BaseCheck;
import dev.modus.internal.backend.MissingSecrets;
import dev.modus.internal.backend.ProxyConflicts;
import dev.modus.internal.backend.Refusals;
import dev.modus.internal.backend.UsedBases;
import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.ExpandedPlan;
import dev.modus.internal.backend.buildkit.llb.LlbFeature;
import dev.modus.internal.backend.buildkit.llb.LocalFolder;
import dev.modus.internal.backend.buildkit.llb.LocalRead;
import dev.modus.internal.backend.buildkit.llb.RemoteSources;
import dev.modus.internal.backend.buildkit.llb.UnpackCheck;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Mount;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Checks that the base images, files and secrets of a plan exist, before any step runs. */
final class Preflight {
    private static final int MOST_AT_ONCE = 32;

    private final Plan plan;
    private final BuildRequest request;
    private final ProgressListener progress;
    private final UsedBases usedBases;
    private final Map<Step, BaseImage> bases = new ConcurrentHashMap<>();
    private final List<StepFailure> failures = Collections.synchronizedList(new ArrayList<>());

    Preflight(Plan plan, BuildRequest request, UsedBases usedBases, ProgressListener progress) {
        this.plan = plan;
        this.request = request;
        this.usedBases = usedBases;
        this.progress = progress;
    }

    /** Looks up the bases. {@code found} holds those of the request's other plans, which may share one. */
    void findBases(BuildKitConnection connection, Gateway gateway, WorkerInfo worker, Map<String, BaseImage> found)
            throws InterruptedException {
        List<Step> steps =
                plan.steps().stream().filter(step -> reference(step) != null).toList();
        boolean classicStore = worker.store() == WorkerInfo.Store.DOCKER_CLASSIC;
        Parallel.each(steps, Math.min(MOST_AT_ONCE, request.resolveConcurrency()), step -> {
            String reference = Objects.requireNonNull(reference(step));
            Platform platform = Objects.requireNonNullElse(step.platform(), plan.platform());
            Task task = new Task(step.toString(), step);
            progress.started(task);
            Outcome outcome = Outcome.CANCELLED;
            try {
                String key = platform + " " + reference;
                if (!found.containsKey(key)) {
                    // Two steps may look up one name at once. The first answer counts for both, in case the tag moves.
                    found.putIfAbsent(key, gateway.resolve(reference, platform, request.pull(), classicStore));
                }
                BaseImage base = Objects.requireNonNull(found.get(key));
                bases.put(step, base);
                usedBases.foundImage(step, base.foundFor(platform));
                BaseCheck.check(step, base.config(), platform, worker.platform(), progress::notice);
                ProxyConflicts.inBase(step, base.config().environment(), request)
                        .ifPresent(progress::notice);
                outcome = Outcome.DONE;
            } catch (ModusException e) {
                outcome = fail(step, step, Refusals.cause(e.diagnostics().get(0)));
            } catch (StatusRuntimeException e) {
                connection.requireAnswer(e);
                outcome = fail(step, step, EngineText.of(e));
            } finally {
                progress.finished(task, outcome);
            }
        });
    }

    /** The image that a step starts from; null if there is none to look up. */
    private @Nullable String reference(Step step) {
        if (step.action() instanceof NamedContext context
                && request.contexts().get(context.name()) instanceof ContextSource.ImageName image) {
            return image.reference();
        }
        return step.action() instanceof From from && !from.isScratch() ? from.reference() : null;
    }

    /** Checks what needs no base image, so that a missing base does not hide a missing file. */
    void findWrittenInputs(ServedFolders folders) {
        for (Step step : plan.steps()) {
            if (step.action() instanceof Git git && RemoteSources.usesSsh(git) && request.sshAgent() == null) {
                fail(step, step, "this step needs an SSH agent (start ssh-agent, add a key, and pass --ssh default)");
            }
            for (Step part : step.parts()) {
                for (String source :
                        part.expand() == null ? ((Layer) part.action()).contextSources() : List.<String>of()) {
                    findSource(folders, new LocalRead(step, part, LocalFolder.CONTEXT, source));
                }
            }
        }
    }

    /** Expands the plan and checks the inputs that only then are known. The result lacks the images that cannot be built. */
    ExpandedPlan expand(ServedFolders folders, Set<LlbFeature> features) {
        int known = failures.size();
        ExpandedPlan expanded = new ExpandedPlan(remainder(), bases, progress::notice, this::refuse);
        for (LocalRead read : new LinkedHashSet<>(LocalRead.of(expanded))) {
            if (read.folder().base() != null || !read.step().parts().contains(read.part())) {
                findSource(folders, read);
            }
        }
        for (Step step : expanded.steps()) {
            step.caching().probes().forEach(probe -> findSecrets(step, expanded.plain(probe)));
            expanded.plain(step).parts().forEach(part -> findSecrets(step, part));
        }
        if (failures.size() == known) {
            new UnpackCheck(expanded, features).run(folders::open, progress::notice, this::refuse);
        }
        return failures.size() == known ? expanded : new ExpandedPlan(remainder(), bases, warning -> {}, this::refuse);
    }

    private void findSource(ServedFolders folders, LocalRead read) {
        try {
            BuildContext context = folders.open(read.folder());
            for (String match : context.expand(read.source(), passed -> {})) {
                if (context.find(context.resolve(match)) == null) {
                    Diagnostic missing = context.missing(match);
                    fail(
                            read.step(),
                            read.part(),
                            missing.message() + (missing.help() == null ? "" : "; " + missing.help()));
                    return;
                }
            }
        } catch (ModusException e) {
            fail(read.step(), read.part(), Refusals.cause(e.diagnostics().get(0)));
        }
    }

    private void findSecrets(Step step, Step part) {
        for (Mount mount : part.action() instanceof Run run ? run.sandbox().mounts() : List.<Mount>of()) {
            if (MissingSecrets.isMissing(mount, request)) {
                fail(step, part, Refusals.cause(MissingSecrets.error(part, mount)));
                return;
            }
        }
    }

    private void refuse(Step step, ModusException error) {
        failures.add(Refusals.failure(plan, step, error.diagnostics().get(0)));
    }

    private Outcome fail(Step step, Step part, String cause) {
        failures.add(new StepFailure(part, cause, plan.imagesNeeding(step), List.of()));
        return Outcome.FAILED;
    }

    List<StepFailure> failures() {
        List<StepFailure> ordered = new ArrayList<>(failures);
        ordered.sort(Comparator.comparingInt(failure -> failure.step().number()));
        return ordered;
    }

    /** The plan without the images that need a failed step. */
    private Plan remainder() {
        if (failures.isEmpty()) {
            return plan;
        }
        Set<Image> lost = new HashSet<>();
        failures.forEach(failure -> lost.addAll(failure.answers()));
        return plan.only(
                plan.images().stream().filter(image -> !lost.contains(image)).toList());
    }
}
