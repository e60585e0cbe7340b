package dev.modus.cli.terminal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.Task;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Progress for a program. Each task has a number, which its later events repeat. */
final class JsonDisplay implements Display {
    private static final long TRANSFER_INTERVAL_NANOS = 100_000_000;

    private final EventStream events;
    private final TaskLabels labels;
    private final AnswerCounts answers;
    private final Map<Task, Entry> tasks = new HashMap<>();

    private static final class Entry {
        final int number;
        final long start = System.nanoTime();
        long nextReport = start;
        long bytes;

        Entry(int number) {
            this.number = number;
        }
    }

    JsonDisplay(EventStream events, TaskLabels labels, AnswerCounts answers) {
        this.events = events;
        this.labels = labels;
        this.answers = answers;
        ObjectNode begin = EventStream.event("begin");
        ArrayNode literals = begin.putArray("answers");
        answers.literals().forEach(literal -> literals.add(Text.withoutCredentials(literal)));
        events.write(begin);
    }

    @Override
    public synchronized void started(Task task) {
        entry(task);
    }

    @Override
    public synchronized void output(Task task, String line) {
        events.write(event("output", task).put("text", Text.withoutCredentials(line)));
    }

    @Override
    public synchronized void transferred(Task task, long bytes, long total) {
        Entry entry = entry(task);
        entry.bytes = bytes;
        if (System.nanoTime() - entry.nextReport >= 0) {
            entry.nextReport = System.nanoTime() + TRANSFER_INTERVAL_NANOS;
            events.write(event("transferred", task).put("bytes", bytes).put("total", total));
        }
    }

    @Override
    public synchronized void finished(Task task, Outcome outcome) {
        Entry entry = entry(task);
        events.write(event("finished", task)
                .put("outcome", outcome.name().toLowerCase(Locale.ROOT))
                .put("milliseconds", (System.nanoTime() - entry.start) / 1_000_000)
                .put("bytes", entry.bytes));
    }

    @Override
    public synchronized void reason(Task task, String reason) {
        events.write(event("reason", task).put("text", Text.withoutCredentials(reason)));
    }

    @Override
    public synchronized void logged(Task task, Path file) {
        events.write(event("log", task).put("file", file.toString()));
    }

    @Override
    public void built(Image answer, Platform platform) {
        events.write(EventStream.event("built")
                .put("answer", Text.withoutCredentials(answer.literal()))
                .put("platform", platform.toString()));
    }

    @Override
    public void skipped(Image answer) {
        events.write(EventStream.event("skipped").put("answer", Text.withoutCredentials(answer.literal())));
    }

    @Override
    public void notice(Diagnostic notice) {
        events.diagnostic(notice);
    }

    @Override
    public void close() {
        events.write(EventStream.event("end")
                .put("done", answers.done())
                .put("failed", answers.failed())
                .put("cancelled", answers.unfinished()));
    }

    private ObjectNode event(String type, Task task) {
        int number = entry(task).number;
        return EventStream.event(type).put("task", number);
    }

    private Entry entry(Task task) {
        Entry entry = tasks.get(task);
        if (entry == null) {
            entry = new Entry(tasks.size() + 1);
            tasks.put(task, entry);
            events.write(describe(task, event("started", task)));
        }
        return entry;
    }

    private ObjectNode describe(Task task, ObjectNode event) {
        event.put("name", Text.withoutCredentials(labels.name(task)));
        Step step = task.step();
        if (step != null) {
            String rule = TaskLabels.ruleName(step);
            ArrayNode arguments = event.put("rule", rule).putArray("args");
            labels.arguments(task)
                    .forEach(value -> arguments.add(value == null ? null : Text.withoutCredentials(value)));
            if (!rule.equals(step.rule())) {
                event.put("stage", step.rule().substring(rule.length() + 1));
            }
            event.put("file", step.span().source().name())
                    .put("line", step.span().line());
        }
        Platform platform = labels.platform(task);
        return platform == null ? event : event.put("platform", platform.toString());
    }
}
