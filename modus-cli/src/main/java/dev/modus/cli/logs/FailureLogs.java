package dev.modus.cli.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.cli.terminal.TaskLabels;
import dev.modus.internal.util.Text;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Collects what the steps of one build print, and saves it for those that fail. The builder has masked the secrets. */
public final class FailureLogs implements AutoCloseable {
    private static final int MAX_TITLE_WIDTH = 1000;
    private static final String CLIPPED = """
            # BuildKit clipped this output before it reached Modus, at the line "[output clipped, ...]". To get all of it,
            # set BUILDKIT_STEP_LOG_MAX_SIZE=-1 and BUILDKIT_STEP_LOG_MAX_SPEED=-1 in the environment of the daemon.
            """;

    /** A failed task, and the sentence that says where its output is. */
    private record Saved(Task task, String note) {}

    private final LogFolder folder;
    private final TaskLabels labels;
    private final Map<Task, OutputSpool> running = new ConcurrentHashMap<>();
    private final List<Saved> saved = new CopyOnWriteArrayList<>();

    public FailureLogs(Path folder, TaskLabels labels) {
        this.folder = new LogFolder(folder);
        this.labels = labels;
    }

    public void add(Task task, String line) {
        running.computeIfAbsent(task, first -> new OutputSpool(folder)).add(line);
    }

    public void discard(Task task) {
        OutputSpool output = running.remove(task);
        if (output != null) {
            output.close();
        }
    }

    /** Saves a failed task's output, and returns the file. That is null if it printed nothing or cannot be saved. */
    public @Nullable Path save(Task task) {
        OutputSpool output = running.remove(task);
        if (output == null) {
            return null;
        }
        try (output) {
            Path file = write(task, output);
            String what = output.isWhole()
                    ? "its whole output"
                    : output.isClipped() ? "its output, which BuildKit clipped," : "its output, less the middle,";
            saved.add(0, new Saved(task, what + " is in " + file));
            return file;
        } catch (IOException e) {
            saved.add(0, new Saved(task, "its whole output could not be kept in " + folder + ": " + Text.reason(e)));
            return null;
        }
    }

    private Path write(Task task, OutputSpool output) throws IOException {
        Step step = task.step();
        String title = "# " + labels.row(task, MAX_TITLE_WIDTH) + "\n"
                + (step == null ? "" : "# " + Text.printable(step.span().toString()) + "\n")
                + (output.isClipped() ? CLIPPED : "");
        Path file = folder.newLog(labels.label(task, MAX_TITLE_WIDTH), output.size());
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            out.write(title.getBytes(UTF_8));
            output.writeTo(out);
        } catch (IOException e) {
            Files.deleteIfExists(file);
            throw e;
        }
        return file;
    }

    /** Says where a failed step's output is, that of its last attempt if it had several. It is null if there was none. */
    public @Nullable String whereabouts(StepFailure failure) {
        for (Saved log : saved) {
            if (isOf(failure, log.task())) {
                return log.note();
            }
        }
        return null;
    }

    /** A failure may name a part of a merge, or a copy with its variables expanded. Either keeps its number in the plan. */
    private boolean isOf(StepFailure failure, Task task) {
        Step step = task.step();
        if (failure.step().equals(step)) {
            return true;
        }
        Plan plan = labels.plan(step);
        int number = failure.step().number();
        return step != null
                && plan != null
                && (step.number() == number || step.parts().stream().anyMatch(part -> part.number() == number))
                && failure.answers().stream().anyMatch(answer -> plan.equals(labels.plan(answer.step())));
    }

    @Override
    public void close() {
        running.keySet().forEach(this::discard);
    }
}
