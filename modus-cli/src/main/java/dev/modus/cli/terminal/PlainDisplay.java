package dev.modus.cli.terminal;

import dev.modus.build.Task;
import dev.modus.source.Diagnostic;
import dev.modus.source.DiagnosticRenderer;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;

/** Progress for a pipe or a log. Tasks run side by side, so each line starts with its task's number. */
final class PlainDisplay implements Display {
    private static final long TRANSFER_INTERVAL_NANOS = 5_000_000_000L;
    private static final int MAX_NAME_WIDTH = 400;

    private final PrintWriter out;
    private final DiagnosticRenderer renderer;
    private final Map<Task, Entry> running = new HashMap<>();
    private int count;

    private static final class Entry {
        final int number;
        final long start = System.nanoTime();
        long lastReport = start;
        long bytes;

        Entry(int number) {
            this.number = number;
        }
    }

    PlainDisplay(PrintWriter out, DiagnosticRenderer renderer) {
        this.out = out;
        this.renderer = renderer;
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
        running.remove(task);
        String time = outcome == Outcome.CACHED ? "" : " " + Humanize.time(System.nanoTime() - entry.start);
        print(entry, outcome + time + (entry.bytes > 0 ? ", " + Humanize.size(entry.bytes) : ""));
    }

    @Override
    public synchronized void notice(Diagnostic notice) {
        out.println(renderer.render(notice));
        out.flush();
    }

    private Entry entry(Task task) {
        Entry entry = running.get(task);
        if (entry == null) {
            entry = new Entry(++count);
            running.put(task, entry);
            print(entry, Humanize.clip(Humanize.task(task), MAX_NAME_WIDTH));
        }
        return entry;
    }

    private void print(Entry entry, String text) {
        out.println("#" + entry.number + " " + text);
        out.flush();
    }
}
