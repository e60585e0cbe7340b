package dev.modus.cli.terminal;

import dev.modus.build.Task;
import dev.modus.source.Diagnostic;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Progress for a terminal. A task that ran leaves one line; a cached one is only counted. */
final class LiveDisplay implements Display {
    private static final long FRAME_MILLIS = 100;
    private static final int MAX_HEIGHT = 24;
    private static final int MAX_OUTPUT_LINES = 5;
    private static final int MARGIN = "failed 10m00s ".length();

    private final Screen screen;
    private final boolean colour;
    private final Thread painter = new Thread(this::paintUntilClosed, "progress");
    private final long start = System.nanoTime();
    private final Map<Task, Activity> running = new LinkedHashMap<>();
    private final List<Finished> unpainted = new ArrayList<>();
    private int done;
    private int cached;
    private boolean closed;

    private static final class Activity {
        final long start = System.nanoTime();
        final Deque<String> output = new ArrayDeque<>();
        String transfer = "";
    }

    private record Finished(Task task, Outcome outcome, long nanos) {}

    private LiveDisplay(Screen screen, boolean colour) {
        this.screen = screen;
        this.colour = colour;
    }

    static LiveDisplay start(PrintWriter out, boolean colour) {
        LiveDisplay display = new LiveDisplay(new Screen(out), colour);
        display.painter.setDaemon(true);
        display.painter.start();
        return display;
    }

    @Override
    public synchronized void started(Task task) {
        running.put(task, new Activity());
    }

    @Override
    public synchronized void output(Task task, String line) {
        Activity activity = running.get(task);
        if (activity != null && !line.isBlank()) {
            activity.output.add(line);
            if (activity.output.size() > MAX_OUTPUT_LINES) {
                activity.output.remove();
            }
        }
    }

    @Override
    public synchronized void transferred(Task task, long bytes, long total) {
        Activity activity = running.get(task);
        if (activity != null) {
            activity.transfer = " " + Humanize.transfer(bytes, total);
        }
    }

    @Override
    public synchronized void finished(Task task, Outcome outcome) {
        Activity activity = running.remove(task);
        if (outcome == Outcome.CACHED) {
            cached++;
        } else if (outcome != Outcome.CANCELLED) {
            done += outcome == Outcome.DONE ? 1 : 0;
            unpainted.add(new Finished(task, outcome, activity == null ? 0 : System.nanoTime() - activity.start));
        }
    }

    @Override
    public synchronized void notice(Diagnostic notice) {
        screen.draw(takeFinished() + Style.renderer(colour).render(notice) + "\n", List.of());
    }

    @Override
    public synchronized void close() {
        closed = true;
        painter.interrupt();
        screen.draw(takeFinished() + (done + cached > 0 ? summary() + "\n" : ""), List.of());
    }

    private void paintUntilClosed() {
        try {
            do {
                screen.measure();
                Thread.sleep(FRAME_MILLIS);
            } while (paint());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean paint() {
        if (!closed) {
            screen.draw(takeFinished(), frame());
        }
        return !closed;
    }

    private String takeFinished() {
        StringBuilder lines = new StringBuilder();
        for (Finished task : unpainted) {
            boolean failed = task.outcome() == Outcome.FAILED;
            lines.append(line(failed ? Style.FAILED : Style.DONE, failed ? "failed" : "done", task.nanos()))
                    .append(fit(Humanize.task(task.task()), MARGIN))
                    .append('\n');
        }
        unpainted.clear();
        return lines.toString();
    }

    /** Returns the lines to redraw: the oldest running tasks that fit, with their latest output in the spare lines. */
    private List<String> frame() {
        int room = Math.max(0, Math.min(MAX_HEIGHT, screen.height() - 1) - 1);
        int shown = Math.min(running.size(), room);
        long talking =
                running.values().stream().filter(task -> !task.output.isEmpty()).count();
        long outputLines = (room - shown) / Math.max(1, talking);
        List<String> lines = new ArrayList<>();
        running.entrySet().stream().limit(shown).forEach(entry -> {
            Activity activity = entry.getValue();
            lines.add(line(Style.RUNNING, "=>", System.nanoTime() - activity.start)
                    + fit(Humanize.task(entry.getKey()), MARGIN + activity.transfer.length())
                    + Style.FAINT.apply(activity.transfer, colour));
            activity.output.stream()
                    .skip(Math.max(0, activity.output.size() - outputLines))
                    .map(text -> fit(Humanize.output(text).replace('\t', ' '), MARGIN + 2))
                    .forEach(text -> lines.add(" ".repeat(MARGIN) + Style.FAINT.apply("| " + text, colour)));
        });
        lines.add(summary());
        return lines;
    }

    private String summary() {
        String active = running.isEmpty() || closed ? "" : running.size() + " running, ";
        return Style.FAINT.apply(
                active + done + " done, " + cached + " cached in " + Humanize.time(System.nanoTime() - start), colour);
    }

    private String line(Style style, String state, long nanos) {
        return style.apply("%6s".formatted(state), colour) + " %6s ".formatted(Humanize.time(nanos));
    }

    private String fit(String text, int taken) {
        return Humanize.clip(text, screen.width() - taken - 1);
    }
}
