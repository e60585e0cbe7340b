package dev.modus.cli;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.Task;
import dev.modus.cli.flags.ProgressFlags;
import dev.modus.cli.github.JobSummary;
import dev.modus.cli.logs.FailureLogs;
import dev.modus.cli.terminal.AnswerCounts;
import dev.modus.cli.terminal.Display;
import dev.modus.cli.terminal.TaskLabels;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.concurrent.ForwardingListener;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Follows one build: it feeds the display, counts the answers, keeps the logs, and at the end reports the failures. */
final class BuildProgress extends ForwardingListener implements AutoCloseable {
    private final Console console;
    private final Display display;
    private final TaskLabels labels;
    private final AnswerCounts answers;
    private final FailureLogs logs;
    private final BuildRequest request;
    private final boolean quiet;
    private boolean closed;

    private BuildProgress(
            Console console,
            Display display,
            TaskLabels labels,
            AnswerCounts answers,
            BuildRequest request,
            boolean quiet) {
        super(display);
        this.quiet = quiet;
        this.console = console;
        this.display = display;
        this.labels = labels;
        this.answers = answers;
        this.logs = new FailureLogs(UserDirectories.cache(console.environment()).resolve("logs"), labels);
        this.request = request;
    }

    static BuildProgress open(Console console, ProgressFlags flags, BuildRequest request) {
        TaskLabels labels = new TaskLabels(request.plans());
        AnswerCounts answers = new AnswerCounts(request.plans());
        Display display = switch (flags.mode(console.terminal())) {
            case TTY -> Display.live(console.err(), console.colour(), labels, answers, console::report);
            case AUTO, PLAIN -> Display.plain(console.err(), labels, answers, console::report);
            case QUIET -> Display.quiet(console::report);
            case JSON -> Display.json(Objects.requireNonNull(console.events()), labels, answers);
        };
        return new BuildProgress(console, display, labels, answers, request, flags.quiet());
    }

    @Override
    public void output(Task task, String line) {
        logs.add(task, line);
        display.output(task, line);
    }

    @Override
    public void finished(Task task, Outcome outcome) {
        if (outcome != Outcome.FAILED) {
            logs.discard(task);
            display.finished(task, outcome);
            return;
        }
        Plan plan = labels.plan(task.step());
        Step step = task.step();
        if (plan != null && step != null) {
            answers.lost(plan.imagesNeeding(step));
        }
        Path log = logs.save(task);
        if (log != null) {
            display.logged(task, log);
        }
        display.finished(task, outcome);
    }

    @Override
    public void built(Image answer, Platform platform) {
        answers.built(answer, platform);
        display.built(answer, platform);
    }

    @Override
    public void skipped(Image answer) {
        answers.skipped(answer);
        display.skipped(answer);
    }

    @Override
    public void building(List<Plan> plans, String builder) {
        labels.follow(plans);
        if (request.changed() && !quiet) {
            display.notice(Diagnostic.notice(
                    null,
                    "building " + Answers.of(plans).size() + " of "
                            + Text.count(answers.literals().size(), "image") + " with " + builder));
        }
    }

    /** Ends the display, reports the steps that failed, and returns the result. */
    BuildResult report(BuildResult result, Pinning pinning) {
        answers.correct(result);
        close();
        BuildFailures.describe(result, answers.literals(), request, pinning, logs)
                .forEach(console::report);
        String summary = console.environment().getOrDefault("GITHUB_STEP_SUMMARY", "");
        if (console.inGitHubActions() && !summary.isEmpty()) {
            try {
                JobSummary.append(Path.of(summary), answers.literals(), result);
            } catch (IOException e) {
                console.report(
                        Diagnostic.warning(null, "cannot write the job summary " + summary + ": " + Text.reason(e)));
            }
        }
        return result;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            answers.end();
            display.close();
            logs.close();
        }
    }
}
