package dev.modus.cli;

import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.source.Diagnostic;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;

/** The wall time of each phase of a build, for {@code --output-profiling}. */
final class Timings {
    private final long start = System.nanoTime();
    private final Map<String, Long> nanos = new LinkedHashMap<>();

    <T> T time(String phase, Supplier<T> work) {
        long before = System.nanoTime();
        try {
            return work.get();
        } finally {
            add(phase, System.nanoTime() - before);
        }
    }

    /** A listener that notes the builder's phases, and passes everything else on. */
    ProgressListener around(ProgressListener display) {
        return new ProgressListener() {
            @Override
            public void started(Task task) {
                display.started(task);
            }

            @Override
            public void output(Task task, String line) {
                display.output(task, line);
            }

            @Override
            public void transferred(Task task, long bytes, long total) {
                display.transferred(task, bytes, total);
            }

            @Override
            public void finished(Task task, Outcome outcome) {
                display.finished(task, outcome);
            }

            @Override
            public void reason(Task task, String reason) {
                display.reason(task, reason);
            }

            @Override
            public void notice(Diagnostic notice) {
                display.notice(notice);
            }

            @Override
            public void phase(String name, Duration time) {
                add(name, time.toNanos());
            }
        };
    }

    synchronized String json() {
        StringJoiner members = new StringJoiner(", ", "{", "}\n");
        nanos.forEach((phase, time) -> members.add(member(phase, time)));
        return members.add(member("total", System.nanoTime() - start)).toString();
    }

    private synchronized void add(String phase, long time) {
        nanos.put(phase, nanos.getOrDefault(phase, 0L) + time);
    }

    private static String member(String phase, long time) {
        return "\"" + phase + "\": " + BigDecimal.valueOf(time / 1000, 6).toPlainString();
    }
}
