package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.CompleteAnswers;
import dev.modus.internal.backend.Refusals;
import dev.modus.internal.backend.Target;
import dev.modus.internal.backend.UsedBases;
import dev.modus.internal.backend.buildkit.gateway.Capabilities;
import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.gateway.OwnerCheck;
import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.ExpandedPlan;
import dev.modus.internal.backend.buildkit.llb.ImageState;
import dev.modus.internal.backend.buildkit.llb.LlbCompiler;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.LlbVertex;
import dev.modus.internal.backend.buildkit.llb.NamedOwner;
import dev.modus.internal.backend.buildkit.llb.RunOptions;
import dev.modus.internal.backend.buildkit.wire.Common.CacheOptionsEntry;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.plan.Download;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One request on one engine: looks up bases, compiles, builds all answers at once, and stores each as it is done. With
 * several platforms, the targets that carry tags are stored last, once it is known which answers are complete.
 */
final class BuildKitBuild {
    // Docker allows 250 calls at a time on a connection. A target that is being built takes one, an export two.
    private static final int MAX_TARGETS_AT_ONCE = 160;

    private final BuildKitConnection connection;
    private final WorkerInfo worker;
    private final BuildSession buildSession;
    private final BuildRequest request;
    private final ProgressListener progress;
    private final Capabilities capabilities;
    private final ImageExporter imageExporter;
    private final List<CacheOptionsEntry> imports;
    private final FetchRetries retries;
    private final UsedBases usedBases;
    private final EngineMaterials materials;
    private final BuildKitFailedRuns failedRuns;
    private OwnerCheck owners;
    private LayerWarnings warnings;

    private final List<CompiledTarget> compiledTargets = new ArrayList<>();
    private final List<CompiledTarget> built = new CopyOnWriteArrayList<>();
    private final List<CompiledTarget> postponed = new CopyOnWriteArrayList<>();
    private final boolean tagging;

    private final List<StepFailure> earlyFailures = new ArrayList<>();
    private final Map<LlbVertex, StepFailure> failures = Collections.synchronizedMap(new LinkedHashMap<>());

    /** Without {@code tagging}, the images get no tags until {@link #tag} is called. */
    BuildKitBuild(
            BuildKitConnection connection,
            WorkerInfo worker,
            BuildSession buildSession,
            BuildRequest request,
            boolean tagging,
            ProgressListener progress)
            throws InterruptedException {
        this.connection = connection;
        this.worker = worker;
        this.buildSession = buildSession;
        this.request = request;
        this.tagging = tagging;
        this.progress = progress;
        capabilities = buildSession.start();
        EngineLimits.requireRecent(connection, capabilities);
        boolean rewrites = EngineLimits.rewritesTimestamps(worker, capabilities);
        ExportRequests exportRequests = new ExportRequests(
                buildSession.template(), worker.store(), request, rewrites ? request.sourceDateEpoch() : null);
        usedBases = new UsedBases(request, progress);
        materials = new EngineMaterials(connection, buildSession, request, usedBases);
        imageExporter = new ImageExporter(
                connection,
                buildSession,
                exportRequests,
                materials,
                request,
                EngineLimits.annotates(worker, capabilities),
                progress);
        buildSession.caches().check(connection, buildSession.template());
        imports = buildSession.caches().imports();
        retries = new FetchRetries(progress);
        failedRuns = new BuildKitFailedRuns(connection, buildSession, request);
        prepareChecks();
    }

    /** The checks read files through the main job, so each job needs its own. */
    private void prepareChecks() {
        Function<LlbOutput, Ref> refs =
                tree -> buildSession.gateway().declare(buildSession.graph().reference(tree), imports);
        owners = new OwnerCheck(buildSession.gateway(), refs);
        warnings = new LayerWarnings(buildSession, refs);
    }

    void run() throws InterruptedException {
        List<ExpandedPlan> checked = Tasks.phase(progress, "resolve", this::preflight);
        if (!earlyFailures.isEmpty() && !request.keepGoing()) {
            return;
        }
        compile(checked);
        if (!Tasks.phase(progress, "build", this::buildAll)) {
            // Steps that are cut short report errors too, which are of no interest.
            buildSession.status().stop();
        }
    }

    /** Returns whether the work went on to its end. */
    private boolean buildAll() throws InterruptedException {
        List<CompiledTarget> pending = compiledTargets;
        while (!pending.isEmpty()) {
            if (!Parallel.eachWhile(pending, MAX_TARGETS_AT_ONCE, this::buildAndStore)) {
                return false;
            }
            pending = List.copyOf(postponed);
            postponed.clear();
            if (!pending.isEmpty()) {
                retries.pause();
                buildSession.restart();
                prepareChecks();
            }
        }
        if (tagging && request.plans().size() > 1) {
            tag(new CompleteAnswers<>(request.plans(), built, CompiledTarget::target)::contains);
        }
        imageExporter.writeCaches();
        return true;
    }

    /** Stores the built targets of some answers under their tags. */
    void tag(Predicate<Image> chosen) throws InterruptedException {
        List<CompiledTarget> named = built.stream()
                .filter(compiled -> !compiled.target().tags().isEmpty()
                        && chosen.test(compiled.target().image()))
                .toList();
        Parallel.each(named, MAX_TARGETS_AT_ONCE, imageExporter::store);
    }

    private List<ExpandedPlan> preflight() throws InterruptedException {
        List<ExpandedPlan> checked = new ArrayList<>();
        Map<String, BaseImage> bases = new ConcurrentHashMap<>();
        for (Plan plan : request.plans()) {
            Preflight preflight = new Preflight(plan, request, usedBases, progress);
            preflight.findWrittenInputs(buildSession.folders());
            preflight.findBases(connection, buildSession.gateway(), worker, bases);
            checked.add(preflight.expand(buildSession.folders(), capabilities.features()));
            earlyFailures.addAll(preflight.failures());
        }
        return checked;
    }

    private void compile(List<ExpandedPlan> checked) throws InterruptedException {
        RunOptions runs = new RunOptions(
                request.network(),
                EngineLimits.hosts(worker, request),
                request.proxies(),
                capabilities.removesMountStubs());

        LlbCompiler.Setup setup = buildSession.setup(checked, runs, capabilities);
        List<Target> targets = Target.all(request, worker.platform());
        for (ExpandedPlan expanded : checked) {
            Plan plan = expanded.plan();
            capabilities.warnings(plan).forEach(progress::notice);
            materials.pinGitRefs(expanded, setup);
            LlbCompiler compiler = new LlbCompiler(buildSession.graph(), expanded, setup, (step, e) -> {
                if (!request.keepGoing()) {
                    throw e;
                }
                earlyFailures.add(Refusals.failure(plan, step, e.diagnostics().get(0)));
            });
            Set<Image> wanted = Collections.newSetFromMap(new IdentityHashMap<>());
            wanted.addAll(plan.images());
            for (Target target : targets) {
                if (wanted.contains(target.image())
                        && compiler.has(target.image().step())) {
                    ImageState image = compiler.image(target.image().step());
                    compiledTargets.add(new CompiledTarget(
                            target,
                            image.files(),
                            target.finish(image.config(), request).createdAt(request.sourceDateEpoch()),
                            compiler));
                }
            }
        }
    }

    /** Builds and stores one target. Returns false if it failed and the other targets must stop. */
    private boolean buildAndStore(CompiledTarget compiled) throws InterruptedException {
        if (!build(compiled)) {
            return request.keepGoing() || postponed.contains(compiled);
        }
        built.add(compiled);
        progress.built(compiled.target().image(), compiled.target().platform());
        if (!tagging) {
            imageExporter.store(compiled.withoutTags());
        } else if (request.plans().size() == 1 || compiled.target().tags().isEmpty()) {
            imageExporter.store(compiled);
        }
        return true;
    }

    private boolean build(CompiledTarget compiled) throws InterruptedException {
        try {
            if (compiled.files() != null) {
                buildSession.gateway().build(buildSession.graph().definition(compiled.files()), imports);
            }
            warnings.of(compiled).forEach(progress::notice);
            return checkOwners(compiled);
        } catch (StatusRuntimeException e) {
            connection.requireAnswer(e);
            buildSession.requireContext();
            List<StatusReader.Failure> failed = buildSession.status().awaitFailures(compiled.vertices());
            if (failed.isEmpty() && !blameByBuilding(compiled)) {
                throw connection.explain("build " + compiled.target().image().literal(), e);
            }
            postponeOrFail(compiled, failed);
            if (!postponed.contains(compiled)) {
                failedRuns.offer(e, failed, compiled.compiler());
            }
            return false;
        }
    }

    /** One temporary fault is enough to postpone the target, since the steps that it cut short may report errors too. */
    private void postponeOrFail(CompiledTarget compiled, List<StatusReader.Failure> failed) {
        Map<StatusReader.Failure, String> causes = new LinkedHashMap<>();
        boolean again = false;
        for (StatusReader.Failure failure : failed) {
            String cause = cause(failure, compiled);
            causes.put(failure, cause);
            again |= retries.allows(failure, cause);
        }
        if (again) {
            postponed.add(compiled);
        } else {
            causes.forEach((failure, cause) -> fail(failure.vertex(), failure.step(), cause, failure.output()));
        }
    }

    /**
     * Finds the failed step by asking for each in turn, and returns whether there is one. The reports name none once the
     * engine has broken them off, as it does when an error quotes a name that is not UTF-8.
     */
    private boolean blameByBuilding(CompiledTarget compiled) throws InterruptedException {
        for (Step step : Plan.stepsBehind(List.of(compiled.target().image().step()))) {
            LlbOutput files = compiled.compiler().source(step).files();
            if (files != null && compiled.vertices().contains(files.vertex())) {
                try {
                    buildSession.gateway().build(buildSession.graph().definition(files), imports);
                } catch (StatusRuntimeException e) {
                    connection.requireAnswer(e);
                    fail(files.vertex(), step, EngineText.cause(e), List.of());
                    return true;
                }
            }
        }
        return false;
    }

    private String cause(StatusReader.Failure failure, CompiledTarget compiled) {
        if (failure.step().action() instanceof Download download && StepError.isWrongChecksum(failure.cause())) {
            // With a checksum, the engine takes an error page for the file. Without one, it looks at the status.
            try {
                buildSession
                        .gateway()
                        .build(
                                buildSession
                                        .graph()
                                        .definition(compiled.compiler().unchecked(download)),
                                List.of());
            } catch (StatusRuntimeException e) {
                return StepError.of(failure.step(), EngineText.of(e), List.of()).cause();
            }
        }
        Platform pinned = Objects.requireNonNull(failure.vertex().step()).platform();
        return EngineLimits.withEmulationAdvice(
                failure,
                worker,
                Objects.requireNonNullElse(pinned, compiled.target().platform()));
    }

    private boolean checkOwners(CompiledTarget compiled) {
        List<NamedOwner> named = compiled.compiler().namedOwners();
        Set<LlbVertex> vertices = named.isEmpty() ? Set.of() : compiled.vertices();
        for (NamedOwner copy : named) {
            Optional<String> fault = vertices.contains(copy.layer()) ? owners.fault(copy) : Optional.empty();
            if (fault.isPresent()) {
                fail(copy.layer(), copy.copy(), fault.get(), List.of());
                return false;
            }
        }
        return true;
    }

    /** Several steps can compile to one vertex, so it is the graph and not the plan that knows who needed it. */
    private void fail(LlbVertex vertex, Step step, String cause, List<String> output) {
        failures.computeIfAbsent(vertex, failed -> {
            List<Image> answers = compiledTargets.stream()
                    .filter(compiled -> compiled.vertices().contains(failed))
                    .map(compiled -> compiled.target().image())
                    .toList();
            return new StepFailure(step, cause, answers, output);
        });
    }

    ImageExporter imageExporter() {
        return imageExporter;
    }

    List<StepFailure> failures() {
        List<StepFailure> all = new ArrayList<>(earlyFailures);
        all.addAll(failures.values());
        return all;
    }
}
