package dev.modus.internal.backend.buildkit;

import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.Secret;
import dev.modus.build.Task;
import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.Vertex;
import dev.modus.internal.backend.buildkit.wire.Jobs.Printed;
import dev.modus.internal.backend.buildkit.wire.Jobs.Report;
import dev.modus.internal.backend.buildkit.wire.Jobs.Transfer;
import dev.modus.internal.backend.buildkit.wire.Jobs.VertexState;
import dev.modus.plan.From;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Turns a job's status stream into progress events, and remembers which steps failed. */
final class StatusReader implements StreamObserver<Report> {
    /** How long the stream may lag behind the calls whose effects it reports. */
    private static final long LAG_NANOS = TimeUnit.SECONDS.toNanos(5);

    private static final String CACHE_IMPORT = "importing cache manifest from ";

    /** A vertex that failed, and the step to blame, which in a merge is one of its parts. */
    record Failure(Vertex vertex, Step step, String cause, List<String> output) {}

    private final LlbGraph graph;
    private final ProgressListener progress;
    private final Collection<Secret> secrets;
    private final Map<String, StepProgress> byDigest = new HashMap<>();
    private final Map<Vertex, Failure> failures = new LinkedHashMap<>();
    private final Map<String, String> importErrors = new HashMap<>();
    private boolean ended;

    StatusReader(LlbGraph graph, ProgressListener progress, Collection<Secret> secrets) {
        this.graph = graph;
        this.progress = progress;
        this.secrets = secrets;
    }

    /** A report may hold a vertex's start, its output and its end, so ends are read last. */
    @Override
    public synchronized void onNext(Report report) {
        if (ended) {
            return;
        }
        report.getVerticesList().forEach(this::begin);
        for (Printed printed : report.getLogsList()) {
            StepProgress shown = byDigest.get(printed.getVertex());
            if (shown != null) {
                shown.print((int) printed.getStream(), printed.getData().toByteArray());
            }
        }
        for (Transfer transfer : report.getTransfersList()) {
            StepProgress shown = byDigest.get(transfer.getVertex());
            if (shown != null) {
                shown.advance(transfer);
            }
        }
        report.getVerticesList().forEach(this::end);
        notifyAll();
    }

    /** A base was shown when it was looked up, so its vertex appears only if layers have to be fetched. */
    private void begin(VertexState state) {
        Step step = stepOf(graph.find(state.getDigest(), state.getName()));
        if (step == null || !state.hasStarted()) {
            return;
        }
        StepProgress shown = byDigest.get(state.getDigest());
        if (shown == null) {
            Task task = step.action() instanceof From from
                    ? new Task("pull " + from.reference(), null)
                    : new Task(step.toString(), step);
            shown = new StepProgress(task, progress, secrets);
            byDigest.put(state.getDigest(), shown);
        }
        if (!(step.action() instanceof From)) {
            shown.start();
        }
    }

    private static @Nullable Step stepOf(@Nullable Vertex vertex) {
        return vertex == null ? null : vertex.step();
    }

    private void end(VertexState state) {
        String error = state.getError();
        boolean failed = !error.isEmpty() && !error.endsWith("context canceled");
        if (failed && state.getName().startsWith(CACHE_IMPORT) && importErrors.put(state.getName(), error) == null) {
            String cache = state.getName().substring(CACHE_IMPORT.length());
            progress.notice(
                    Diagnostic.warning(null, "building without the cache " + cache + ": " + EngineText.cause(error)));
        }
        Vertex vertex = graph.find(state.getDigest(), state.getName());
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
        } else if (error.isEmpty() && (vertex.hasInputs() || step.action() instanceof From)) {
            // An op with no inputs is also reported complete before it runs. A run on the empty image has yet to fail.
            shown.finish(state.getCached() ? Outcome.CACHED : Outcome.DONE);
        }
    }

    /** The failures among some vertices, once a call has said that there are any. None if no step was at fault. */
    synchronized List<Failure> awaitFailures(Set<Vertex> vertices) throws InterruptedException {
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

    /** Stops listening. Whatever is still running counts as cancelled. */
    synchronized void stop() {
        ended = true;
        for (StepProgress shown : byDigest.values()) {
            shown.finish(Outcome.CANCELLED);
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
