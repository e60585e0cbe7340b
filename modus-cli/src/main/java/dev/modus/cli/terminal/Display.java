package dev.modus.cli.terminal;

import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.source.Diagnostic;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A view of a build's progress. Close it before anything else is written to its stream. */
public interface Display extends ProgressListener, AutoCloseable {
    /** Redraws the running steps in place, below a line for each one that has run. */
    static Display live(
            PrintWriter out, boolean colour, TaskLabels labels, AnswerCounts answers, Consumer<Diagnostic> notices) {
        return new LiveDisplay(new Screen(out), colour, labels, answers, notices).start();
    }

    /** Prints numbered lines with all the steps' output, for a pipe or a log. */
    static Display plain(PrintWriter out, TaskLabels labels, AnswerCounts answers, Consumer<Diagnostic> notices) {
        return new PlainDisplay(out, labels, answers, notices);
    }

    /** Writes each event as JSON, for a program. */
    static Display json(EventStream events, TaskLabels labels, AnswerCounts answers) {
        return new JsonDisplay(events, labels, answers);
    }

    /** Passes on notices, and shows no progress. */
    static Display quiet(Consumer<Diagnostic> notices) {
        return new Display() {
            @Override
            public void notice(Diagnostic notice) {
                notices.accept(notice);
            }
        };
    }

    /** The output of a task that has just failed is in this file. */
    default void logged(Task task, Path file) {}

    @Override
    default void close() {}
}
