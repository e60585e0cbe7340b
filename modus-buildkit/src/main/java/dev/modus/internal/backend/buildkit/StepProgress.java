package dev.modus.internal.backend.buildkit;

import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.Secret;
import dev.modus.build.Task;
import dev.modus.internal.backend.StepLog;
import dev.modus.internal.backend.buildkit.wire.ControlApi.VertexStatus;
import dev.modus.internal.shell.MergeScript;
import dev.modus.internal.util.Text;
import dev.modus.plan.Git;
import dev.modus.plan.Step;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Shows one vertex as a task. The task starts once and ends once, even if the engine repeats its reports. */
final class StepProgress {
    private final Task task;
    private final ProgressListener progress;
    private final StepLog log;
    private final Map<String, VertexStatus> transfers = new HashMap<>();
    private long bytesDone;
    private long bytesTotal;
    private boolean started;
    private boolean finished;
    private @Nullable Step failedPart;
    private @Nullable Outcome likely;

    StepProgress(Task task, ProgressListener progress, Collection<Secret> secrets) {
        this.task = task;
        this.progress = progress;
        this.log = new StepLog(secrets, this::show);
    }

    void start() {
        if (!started) {
            started = true;
            progress.started(task);
        }
    }

    void print(int stream, byte[] chunk) {
        if (!finished) {
            start();
            log.write(stream, chunk);
        }
    }

    private void show(String line) {
        Step step = task.step();
        MergeScript.Report report = report(line);
        if (step != null && report != null) {
            failedPart = step.parts().get(report.part());
        }
        visible(line).ifPresent(text -> progress.output(task, text));
    }

    /** What the user sees of a line. A merge's script may have added its report, which is only for us. */
    private Optional<String> visible(String line) {
        MergeScript.Report report = report(line);
        return report == null
                ? Optional.of(masked(line))
                : Optional.of(report.before()).filter(text -> !text.isEmpty());
    }

    /** What git prints may hold the URL that it was given. */
    private String masked(String line) {
        return task.step() != null && task.step().action() instanceof Git ? Text.withoutCredentials(line) : line;
    }

    private MergeScript.@Nullable Report report(String line) {
        Step step = task.step();
        int parts = step == null ? 0 : step.parts().size();
        MergeScript.Report report = parts > 1 ? MergeScript.report(line) : null;
        return report != null && report.part() < parts ? report : null;
    }

    /** Records the progress of one transfer, and reports the sum of all the vertex's transfers. */
    void advance(VertexStatus status) {
        VertexStatus before = transfers.getOrDefault(status.getID(), VertexStatus.getDefaultInstance());
        transfers.put(status.getID(), status);
        bytesDone += status.getCurrent() - before.getCurrent();
        bytesTotal += status.getTotal() - before.getTotal();
        if (!finished && bytesTotal > 0) {
            start();
            progress.transferred(task, bytesDone, bytesTotal);
        }
    }

    /** Notes the outcome that the task has if the engine reports no more of it. Null says that it is running again. */
    void expect(@Nullable Outcome outcome) {
        likely = outcome;
    }

    /** Ends the task as {@link #expect expected}, or else as given. */
    void settle(Outcome otherwise) {
        finish(Objects.requireNonNullElse(likely, otherwise));
    }

    /** Ends the task, if it has begun. */
    void finish(Outcome outcome) {
        if (started && !finished) {
            log.finish();
            finished = true;
            progress.finished(task, outcome);
        }
    }

    /** The part of a merge that its script reported as failed, or null. */
    @Nullable
    Step failedPart() {
        return failedPart;
    }

    List<String> lastLines() {
        return log.finish().stream().flatMap(line -> visible(line).stream()).toList();
    }
}
