package dev.modus.cli.terminal;

import dev.modus.build.Task;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Progress for a terminal. A task that ran leaves one line; a cached one is only counted. */
final class LiveDisplay implements Display {
    private static final long FRAME_MILLIS = 100;
    private static final long SETTLING_NANOS = 2_000_000_000L;
    private static final int MAX_HEIGHT = 24;
    private static final int MAX_OUTPUT_LINES = 5;
    private static final int MARGIN = "failed 10m00s ".length();
    private static final String INDENT = " ".repeat(MARGIN);

    private final Screen screen;
    private final boolean colour;
    private final TaskLabels labels;
    private final AnswerCounts answers;
    private final Consumer<Diagnostic> notices;
    private final Thread painter = new Thread(this::paintUntilClosed, "progress");
    private final long start = System.nanoTime();
    private final Map<Task, Row> running = new LinkedHashMap<>();
    private final Map<Task, Row> ended = new LinkedHashMap<>();
    private int done;
    private int cached;
    private boolean closed;

    private static final class Row {
        final long start = System.nanoTime();
        final Deque<String> output = new ArrayDeque<>();
        // These lines stay below the row for good, and are never cut.
        final List<String> remarks = new ArrayList<>(0);
        String transfer = "";
        long nanos;

        // A row that only carries late remarks has no outcome.
        @Nullable
        Outcome outcome;
    }

    LiveDisplay(Screen screen, boolean colour, TaskLabels labels, AnswerCounts answers, Consumer<Diagnostic> notices) {
        this.screen = screen;
        this.colour = colour;
        this.labels = labels;
        this.answers = answers;
        this.notices = notices;
    }

    LiveDisplay start() {
        painter.setDaemon(true);
        painter.start();
        return this;
    }

    @Override
    public synchronized void started(Task task) {
        running.put(task, new Row());
    }

    @Override
    public synchronized void output(Task task, String line) {
        Row row = running.get(task);
        if (row != null && !line.isBlank()) {
            row.output.add(line);
            if (row.output.size() > MAX_OUTPUT_LINES) {
                row.output.remove();
            }
        }
    }

    @Override
    public synchronized void transferred(Task task, long bytes, long total) {
        Row row = running.get(task);
        if (row != null) {
            row.transfer = " " + Humanize.transfer(bytes, total);
        }
    }

    @Override
    public synchronized void finished(Task task, Outcome outcome) {
        Row row = running.containsKey(task) ? running.remove(task) : new Row();
        row.outcome = outcome;
        row.nanos = System.nanoTime() - row.start;
        ended.put(task, row);
        done += outcome == Outcome.DONE ? 1 : 0;
        cached += outcome == Outcome.CACHED ? 1 : 0;
    }

    @Override
    public void reason(Task task, String reason) {
        remark(task, "why: " + reason);
    }

    @Override
    public void logged(Task task, Path file) {
        remark(task, "log: " + file);
    }

    /** A row that has scrolled up cannot change, so a late remark gets the task's name again. */
    private synchronized void remark(Task task, String text) {
        Row row = running.containsKey(task) ? running.get(task) : ended.computeIfAbsent(task, late -> new Row());
        row.remarks.add(Text.printable(text));
    }

    @Override
    public synchronized void notice(Diagnostic notice) {
        screen.draw(takeFinished(0), List.of());
        notices.accept(notice);
    }

    @Override
    public synchronized void close() {
        closed = true;
        painter.interrupt();
        String heading = answers.total() > 1 ? answers.heading(colour) + "\n" : "";
        screen.draw(takeFinished(0) + (done + cached > 0 ? heading + stepCounts() + "\n" : ""), List.of());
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

    /** Draws a frame, and returns false once the display is closed. */
    synchronized boolean paint() {
        if (!closed) {
            // The window's top row is left alone. Erasing from there makes tmux copy the frame into its history.
            int height = Math.min(MAX_HEIGHT, screen.height() - 2);
            screen.draw(takeFinished(Math.min(height / 3, height - 2 - running.size())), frame(height));
        }
        return !closed;
    }

    /**
     * Returns the finished rows that may scroll away. The newest stay in the frame for a moment, so that a reason that
     * comes after the end still lands below its row.
     *
     * @param spare how many lines may stay
     */
    private String takeFinished(int spare) {
        ended.values()
                .removeIf(row -> row.outcome != Outcome.DONE && row.outcome != Outcome.FAILED && row.remarks.isEmpty());
        int left =
                ended.values().stream().mapToInt(row -> 1 + row.remarks.size()).sum();
        StringBuilder text = new StringBuilder();
        for (Task task : List.copyOf(ended.keySet())) {
            Row row = Objects.requireNonNull(ended.get(task));
            if (left <= spare && System.nanoTime() - row.start - row.nanos < SETTLING_NANOS) {
                break;
            }
            finishedLines(task, row).forEach(line -> text.append(line).append('\n'));
            left -= 1 + row.remarks.size();
            ended.remove(task);
        }
        return text.toString();
    }

    private List<String> finishedLines(Task task, Row row) {
        List<String> lines = new ArrayList<>();
        lines.add(ending(row) + labels.row(task, room(0)));
        row.remarks.forEach(text -> lines.add(INDENT + Style.FAINT.apply(text, colour)));
        return lines;
    }

    private String ending(Row row) {
        if (row.outcome == null) {
            return margin(Style.FAINT, "ran", "");
        }
        String time = Humanize.time(row.nanos);
        return switch (row.outcome) {
            case DONE -> margin(Style.DONE, "done", time);
            case FAILED -> margin(Style.FAILED, "failed", time);
            case CACHED -> margin(Style.FAINT, "cached", "");
            case CANCELLED -> margin(Style.FAINT, "halted", time);
        };
    }

    /** Returns the lines to redraw: the oldest running tasks that fit, with their latest output in the spare lines. */
    private List<String> frame(int height) {
        List<String> lines = new ArrayList<>();
        ended.forEach((task, row) -> lines.addAll(finishedLines(task, row)));
        int room = Math.max(0, height - 2 - lines.size());
        int shown = Math.min(running.size(), room);
        long talking = running.values().stream()
                .filter(row -> !row.output.isEmpty() || !row.remarks.isEmpty())
                .count();
        int spare = (int) ((room - shown) / Math.max(1, talking));
        lines.add(answers.heading(colour));
        running.entrySet().stream().limit(shown).forEach(entry -> {
            Row row = entry.getValue();
            lines.add(margin(Style.RUNNING, "=>", Humanize.time(System.nanoTime() - row.start))
                    + labels.row(entry.getKey(), room(row.transfer.length()))
                    + Style.FAINT.apply(row.transfer, colour));
            for (String text : details(row, spare)) {
                lines.add(INDENT + Style.FAINT.apply(Humanize.clip(text.replace('\t', ' '), room(0)), colour));
            }
        });
        if (height > 1) {
            lines.add(stepCounts());
        }
        return lines;
    }

    /** Returns what stands below a running task. Its latest line of output comes before its remarks. */
    private static List<String> details(Row row, int most) {
        int remarks = Math.max(0, Math.min(row.remarks.size(), most - (row.output.isEmpty() ? 0 : 1)));
        List<String> lines = new ArrayList<>(row.remarks.subList(0, remarks));
        row.output.stream()
                .skip(Math.max(0, row.output.size() - (most - remarks)))
                .forEach(text -> lines.add("| " + Humanize.output(text)));
        return lines;
    }

    private String stepCounts() {
        String active = running.isEmpty() || closed ? "" : running.size() + " running, ";
        String time = Humanize.time(System.nanoTime() - start);
        return Style.FAINT.apply("steps: " + active + done + " done, " + cached + " cached in " + time, colour);
    }

    private String margin(Style style, String state, String time) {
        return style.apply("%6s".formatted(state), colour) + " %6s ".formatted(time);
    }

    private int room(int taken) {
        return screen.width() - MARGIN - taken - 1;
    }
}
