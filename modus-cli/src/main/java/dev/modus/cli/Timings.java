package dev.modus.cli;

import dev.modus.build.ProgressListener;
import dev.modus.internal.concurrent.ForwardingListener;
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

    /** A listener that notes the builder's phases, and passes the other events on. */
    ProgressListener around(ProgressListener display) {
        return new ForwardingListener(display) {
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
