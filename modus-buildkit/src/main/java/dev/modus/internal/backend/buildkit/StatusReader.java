package dev.modus.internal.backend.buildkit;

import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.Secret;
import dev.modus.build.Task;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbVertex;
import dev.modus.internal.backend.buildkit.wire.ControlApi.StatusResponse;
import dev.modus.internal.backend.buildkit.wire.ControlApi.Vertex;
import dev.modus.internal.backend.buildkit.wire.ControlApi.VertexLog;
import dev.modus.internal.backend.buildkit.wire.ControlApi.VertexStatus;
import dev.modus.plan.From;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Step;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Turns a job's status stream into progress events, and remembers which steps failed. */
final class StatusReader implements StreamObserver<StatusResponse> {
    /** How long we wait for the status stream to report what a call has already told us. */
    private static final long LAG_NANOS = TimeUnit.SECONDS.toNanos(5);

    private static final String CACHE_IMPORT = "importing cache manifest from ";

    /** A vertex that failed, and the step to blame, which in a merge is one of its parts. */
    record Failure(LlbVertex vertex, Step step, String cause, List<String> output) {}

    private final LlbGraph graph;
    private final ProgressListener progress;
    private final Collection<Secret> secrets;
    private final Map<String, StepProgress> byDigest = new HashMap<>();
    private final Map<LlbVertex, Failure> failures = new LinkedHashMap<>();
    private final Map<String, String> importErrors = new HashMap<>();
    private final Set<LlbVertex> uncached = new HashSet<>();
    private final Map<LlbVertex, StepProgress> undecided = new HashMap<>();
    private final Set<LlbVertex> done = new HashSet<>();
    private final Set<StepProgress> doneTasks = new HashSet<>();
    private boolean ended;

    StatusReader(LlbGraph graph, ProgressListener progress, Collection<Secret> secrets) {
        this.graph = graph;
        this.progress = progress;
        this.secrets = secrets;
    }

    /** One response may hold a vertex's start, its output and its end, so ends are handled last. */
    @Override
    public synchronized void onNext(StatusResponse response) {
        if (ended) {
            return;
        }
        response.getVertexesList().forEach(this::begin);
        for (VertexLog log : response.getLogsList()) {
            StepProgress shown = byDigest.get(log.getVertex());
            if (shown != null) {
                shown.print((int) log.getStream(), log.getMsg().toByteArray());
            }
        }
        for (VertexStatus status : response.getStatusesList()) {
            StepProgress shown = byDigest.get(status.getVertex());
            if (shown != null) {
                shown.advance(status);
            }
        }
        response.getVertexesList().forEach(this::end);
        notifyAll();
    }

    /** Starts a vertex's task. A base image was shown when it was resolved, so it gets a task only for a pull. */
    private void begin(Vertex state) {
        LlbVertex vertex = graph.find(state.getDigest(), state.getName());
        Step step = stepOf(vertex);
        if (vertex == null || step == null || !state.hasStarted()) {
            return;
        }
        if (!state.getCached()) {
            uncached.add(vertex);
        }
        StepProgress shown = byDigest.get(state.getDigest());
        if (shown == null) {
            Task task = isPull(vertex, step)
                    ? new Task("pull " + (step.action() instanceof From from ? from.reference() : step), null)
                    : new Task(step.toString(), step);
            shown = new StepProgress(task, progress, secrets);
            byDigest.put(state.getDigest(), shown);
        }
        shown.expect(null);
        if (!isPull(vertex, step)) {
            shown.start();
        }
    }

    private static boolean isPull(LlbVertex vertex, Step step) {
        return !vertex.hasInputs() && (step.action() instanceof From || step.action() instanceof NamedContext);
    }

    private static @Nullable Step stepOf(@Nullable LlbVertex vertex) {
        return vertex == null ? null : vertex.step();
    }

    private void end(Vertex state) {
        String error = state.getError().toStringUtf8();
        // Docker 20.10 reports a git that it has cancelled by the signal.
        boolean failed =
                !error.isEmpty() && !error.endsWith("context canceled") && !error.endsWith("signal: terminated");
        if (failed && state.getName().startsWith(CACHE_IMPORT) && importErrors.put(state.getName(), error) == null) {
            String cache = state.getName().substring(CACHE_IMPORT.length());
            progress.notice(Caches.importFailed(cache, error, secrets));
        }
        LlbVertex vertex = graph.find(state.getDigest(), state.getName());
        Step step = stepOf(vertex);
        StepProgress shown = byDigest.get(state.getDigest());
        if (vertex == null || step == null || shown == null || !state.hasCompleted()) {
            return;
        }
        if (failed) {
            shown.finish(Outcome.FAILED);
            List<String> output = shown.lastLines();
            StepError stepError = StepError.of(Objects.requireNonNullElse(shown.failedPart(), step), error, output);
            failures.putIfAbsent(vertex, new Failure(vertex, stepError.step(), stepError.cause(), output));
        } else if (error.isEmpty()) {
            succeed(vertex, step, shown, state.getCached() ? Outcome.CACHED : Outcome.DONE);
        }
    }

    /**
     * The engine reports an op with no inputs as complete once it has the cache key, before it runs. Such an op, a download
     * for example, may still fail. So its task ends when an op that needs it has ended, or with the build.
     */
    private void succeed(LlbVertex vertex, Step step, StepProgress shown, Outcome outcome) {
        for (LlbVertex input : vertex.inputs()) {
            StepProgress waiting = undecided.remove(input);
            if (waiting != null) {
                waiting.settle(Outcome.DONE);
            }
        }
        if (vertex.hasInputs() || isPull(vertex, step)) {
            shown.finish(outcome);
            done.add(vertex);
            doneTasks.add(shown);
        } else {
            shown.expect(outcome);
            undecided.put(vertex, shown);
        }
    }

    /** Whether the engine has begun to run a vertex, and did not take it from its cache. */
    synchronized boolean ran(LlbVertex vertex) {
        return uncached.contains(vertex);
    }

    /** Waits for the failures among these vertices after a call has failed. It is empty if no step was at fault. */
    synchronized List<Failure> awaitFailures(Set<LlbVertex> vertices) throws InterruptedException {
        await(() -> vertices.stream().anyMatch(failures::containsKey));
        List<Failure> found = new ArrayList<>(failures.values());
        found.removeIf(failure -> !vertices.contains(failure.vertex()));
        return found;
    }

    /** Waits for the last reports of a job that has ended. */
    synchronized void drain() throws InterruptedException {
        await(() -> false);
    }

    private void await(BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + LAG_NANOS;
        while (!ended && !condition.getAsBoolean() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    /** Gets ready for the stream of another job, and returns the vertices that are done. Those are not shown again. */
    synchronized Set<LlbVertex> restart() {
        stop();
        byDigest.values().retainAll(doneTasks);
        undecided.clear();
        failures.clear();
        ended = false;
        return Set.copyOf(done);
    }

    /** Stops listening. Whatever is still running counts as cancelled. */
    synchronized void stop() {
        ended = true;
        for (StepProgress shown : byDigest.values()) {
            shown.settle(Outcome.CANCELLED);
        }
        notifyAll();
    }

    @Override
    public void onError(Throwable reason) {
        stop();
    }

    @Override
    public void onCompleted() {
        stop();
    }
}
