package dev.modus.buildkit;

import dev.modus.backend.Parallel;
import dev.modus.backend.Target;
import dev.modus.backend.Tasks;
import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.context.BuildContext;
import dev.modus.gateway.Capabilities;
import dev.modus.gateway.OwnerCheck;
import dev.modus.llb.ImageState;
import dev.modus.llb.LlbCompiler;
import dev.modus.llb.NamedOwner;
import dev.modus.llb.RunOptions;
import dev.modus.llb.Vertex;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.wire.Common.Plugin;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One request on one engine: looks up bases, compiles, builds all answers at once, and stores each as it is done. */
final class Build {
    // Docker allows 250 calls at a time on a connection. A target that is being built takes one, an export two.
    private static final int MOST_TARGETS = 160;

    /** Ends the other targets' work after a failure. */
    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final Connection connection;
    private final Worker worker;
    private final Workshop workshop;
    private final BuildRequest request;
    private final ProgressListener progress;
    private final Capabilities capabilities;
    private final Shipper shipper;
    private final List<Plugin> imports;
    private final OwnerCheck owners;

    private final List<Assignment> assignments = new ArrayList<>();

    private final List<StepFailure> earlyFailures = new ArrayList<>();
    private final Map<Vertex, StepFailure> failures = Collections.synchronizedMap(new LinkedHashMap<>());

    Build(Connection connection, Worker worker, Workshop workshop, BuildRequest request, ProgressListener progress)
            throws InterruptedException {
        this.connection = connection;
        this.worker = worker;
        this.workshop = workshop;
        this.request = request;
        this.progress = progress;
        capabilities = workshop.start();
        EngineLimits.requireRecent(connection, capabilities);
        boolean rewrites = EngineLimits.rewritesTimestamps(worker, capabilities);
        Exporters exporters = new Exporters(
                workshop.template(), worker.store(), request, rewrites ? request.sourceDateEpoch() : null);
        shipper = new Shipper(connection, workshop, exporters, request, progress);
        imports = Caches.imports(request.cacheFrom(), workshop.blobs(), progress);
        owners = new OwnerCheck(
                workshop.gateway(),
                tree -> workshop.gateway().declare(workshop.graph().reference(tree), imports));
    }

    void run(BuildContext context) throws InterruptedException {
        List<Preflight> checked = Tasks.phase(progress, "resolve", () -> preflight(context));
        checked.forEach(preflight -> earlyFailures.addAll(preflight.failures()));
        if (!earlyFailures.isEmpty() && !request.keepGoing()) {
            return;
        }
        compile(checked);
        if (!Tasks.phase(progress, "build", this::makeAll)) {
            // Steps that are cut short report errors too, which are of no interest.
            workshop.status().stop();
        }
    }

    /** Returns whether the work went on to its end. */
    private boolean makeAll() throws InterruptedException {
        try {
            Parallel.each(assignments, MOST_TARGETS, this::make);
        } catch (Stop e) {
            return false;
        }
        for (CacheLocation cache : request.cacheTo()) {
            shipper.writeCache(cache);
        }
        return true;
    }

    private List<Preflight> preflight(BuildContext context) throws InterruptedException {
        List<Preflight> checked = new ArrayList<>();
        for (Plan plan : request.plans()) {
            Preflight preflight = new Preflight(plan, progress);
            preflight.findSources(context);
            preflight.findBases(connection, workshop.gateway(), request, worker.platform());
            checked.add(preflight);
        }
        return checked;
    }

    private void compile(List<Preflight> checked) {
        RunOptions runs = new RunOptions(
                request.network(), EngineLimits.hosts(worker, request), Map.of(), capabilities.removesMountParents());
        LlbCompiler.Setup setup = new LlbCompiler.Setup(
                workshop.context(), runs, workshop.template().getSession());
        List<Target> targets = Target.all(request, worker.platform());
        for (Preflight preflight : checked) {
            Plan plan = preflight.remainder();
            LlbCompiler compiler = new LlbCompiler(workshop.graph(), plan, preflight.bases(), setup);
            Set<Image> wanted = Collections.newSetFromMap(new IdentityHashMap<>());
            wanted.addAll(plan.images());
            for (Target target : targets) {
                if (wanted.contains(target.image())) {
                    ImageState image = compiler.image(target.image().step());
                    assignments.add(new Assignment(
                            target,
                            image.files(),
                            image.config().with(target.image().label()).createdAt(request.sourceDateEpoch()),
                            compiler.namedOwners()));
                }
            }
        }
    }

    private void make(Assignment assignment) throws InterruptedException {
        if (build(assignment)) {
            shipper.store(assignment);
        } else if (!request.keepGoing()) {
            throw new Stop();
        }
    }

    private boolean build(Assignment assignment) throws InterruptedException {
        try {
            if (assignment.files() != null) {
                workshop.gateway().build(workshop.graph().definition(assignment.files()), imports);
            }
            return checkOwners(assignment);
        } catch (StatusRuntimeException e) {
            connection.requireAnswer(e);
            workshop.requireContext();
            List<StatusReader.Failure> failed = workshop.status().awaitFailures(assignment.vertices());
            if (failed.isEmpty()) {
                throw connection.explain("build " + assignment.target().image().literal(), e);
            }
            failed.forEach(failure -> fail(failure.vertex(), failure.step(), failure.cause(), failure.output()));
            return false;
        }
    }

    private boolean checkOwners(Assignment assignment) {
        Set<Vertex> vertices = assignment.owners().isEmpty() ? Set.of() : assignment.vertices();
        for (NamedOwner copy : assignment.owners()) {
            Optional<String> fault = vertices.contains(copy.layer()) ? owners.fault(copy) : Optional.empty();
            if (fault.isPresent()) {
                fail(copy.layer(), copy.copy(), fault.get(), List.of());
                return false;
            }
        }
        return true;
    }

    /** Several steps can compile to one vertex, so it is the graph and not the plan that knows who needed it. */
    private void fail(Vertex vertex, Step step, String cause, List<String> output) {
        failures.computeIfAbsent(vertex, failed -> {
            List<Image> answers = assignments.stream()
                    .filter(assignment -> assignment.vertices().contains(failed))
                    .map(assignment -> assignment.target().image())
                    .toList();
            return new StepFailure(step, cause, answers, output);
        });
    }

    Shipper shipper() {
        return shipper;
    }

    List<StepFailure> failures() {
        List<StepFailure> all = new ArrayList<>(earlyFailures);
        all.addAll(failures.values());
        return all;
    }
}
