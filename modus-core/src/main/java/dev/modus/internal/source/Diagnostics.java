package dev.modus.internal.source;

import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Gathers the diagnostics of a run, so that it can report several. One that is found twice is kept once. */
public final class Diagnostics implements Consumer<Diagnostic> {
    private static final int MOST_OF_A_SEVERITY = 200;

    private final Map<String, Diagnostic> found = new LinkedHashMap<>();
    private final Map<Diagnostic.Severity, Integer> counts = new HashMap<>();

    @Override
    public void accept(Diagnostic diagnostic) {
        if (counts.getOrDefault(diagnostic.severity(), 0) >= MOST_OF_A_SEVERITY) {
            String message = "stopped reporting after " + Text.count(MOST_OF_A_SEVERITY, "" + diagnostic.severity());
            found.putIfAbsent(message, Diagnostic.notice(null, message));
        } else if (found.putIfAbsent(diagnostic.span() + diagnostic.message(), diagnostic) == null) {
            counts.merge(diagnostic.severity(), 1, Integer::sum);
        }
    }

    public boolean hasErrors() {
        return counts.containsKey(Diagnostic.Severity.ERROR);
    }

    /** The diagnostics, sorted by file and then by position. */
    public List<Diagnostic> toList() {
        Map<Source, Integer> fileOrder = new HashMap<>();
        for (Diagnostic diagnostic : found.values()) {
            if (diagnostic.span() != null) {
                fileOrder.putIfAbsent(diagnostic.span().source(), fileOrder.size());
            }
        }
        List<Diagnostic> sorted = new ArrayList<>(found.values());
        sorted.sort(Comparator.comparingLong(each -> {
            Span span = each.span();
            return span == null
                    ? Long.MAX_VALUE
                    : ((long) fileOrder.getOrDefault(span.source(), 0) << 32) + span.start();
        }));
        return List.copyOf(sorted);
    }

    /** Throws everything found so far, if any of it is an error. */
    public void throwIfErrors() {
        if (hasErrors()) {
            throw new ModusException(toList());
        }
    }
}
