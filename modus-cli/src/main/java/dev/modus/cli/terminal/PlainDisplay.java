package dev.modus.cli.terminal;

import dev.modus.build.Task;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Progress for a pipe or a log. Tasks run side by side, so each line starts with its task's number. */
final class PlainDisplay implements Display {
    private static final long TRANSFER_INTERVAL_NANOS = 5_000_000_000L;
    private static final long HEADING_INTERVAL_NANOS = 1_000_000_000L;
    private static final int MAX_NAME_WIDTH = 400;

    private final PrintWriter out;
    private final TaskLabels labels;
    private final AnswerCounts answers;
    private final Consumer<Diagnostic> notices;
    // A task stays here after its end, because its reason may come later.
    private final Map<Task, Entry> tasks = new HashMap<>();
    private long lastHeadingTime = System.nanoTime();
    private String lastHeading = "";

    private static final class Entry {
        final int number;
        final long start = System.nanoTime();
        long lastReport = start;
        long bytes;

        Entry(int number) {
            this.number = number;
        }
    }

    PlainDisplay(PrintWriter out, TaskLabels labels, AnswerCounts answers, Consumer<Diagnostic> notices) {
        this.out = out;
        this.labels = labels;
        this.answers = answers;
        this.notices = notices;
    }

    @Override
    public synchronized void started(Task task) {
        entry(task);
    }

    @Override
    public synchronized void output(Task task, String line) {
        print(entry(task), "| " + Humanize.output(line));
    }

    @Override
    public synchronized void transferred(Task task, long bytes, long total) {
        Entry entry = entry(task);
        entry.bytes = bytes;
        long now = System.nanoTime();
        if (now - entry.lastReport >= TRANSFER_INTERVAL_NANOS) {
            entry.lastReport = now;
            print(entry, Humanize.transfer(bytes, total));
        }
    }

    @Override
    public synchronized void finished(Task task, Outcome outcome) {
        Entry entry = entry(task);
        String time = outcome == Outcome.CACHED ? "" : " " + Humanize.time(System.nanoTime() - entry.start);
        print(entry, outcome + time + (entry.bytes > 0 ? ", " + Humanize.size(entry.bytes) : ""));
        if (outcome == Outcome.FAILED) {
            printHeading();
        }
    }

    @Override
    public synchronized void reason(Task task, String reason) {
        print(entry(task), "why: " + Text.printable(reason));
    }

    @Override
    public synchronized void logged(Task task, Path file) {
        print(entry(task), "log: " + Text.printable(file.toString()));
    }

    /** A cached build ends many answers at once, and a heading for each would only be noise. */
    @Override
    public synchronized void built(Image answer, Platform platform) {
        if (System.nanoTime() - lastHeadingTime >= HEADING_INTERVAL_NANOS) {
            printHeading();
        }
    }

    @Override
    public synchronized void notice(Diagnostic notice) {
        notices.accept(notice);
    }

    @Override
    public synchronized void close() {
        if (!tasks.isEmpty()) {
            printHeading();
        }
    }

    private void printHeading() {
        String heading = answers.heading(false);
        if (answers.total() > 1 && !heading.equals(lastHeading)) {
            lastHeading = heading;
            lastHeadingTime = System.nanoTime();
            out.println(heading);
            out.flush();
        }
    }

    private Entry entry(Task task) {
        Entry entry = tasks.get(task);
        if (entry == null) {
            entry = new Entry(tasks.size() + 1);
            tasks.put(task, entry);
            print(entry, labels.row(task, MAX_NAME_WIDTH));
        }
        return entry;
    }

    private void print(Entry entry, String text) {
        out.println("#" + entry.number + " " + text);
        out.flush();
    }
}
