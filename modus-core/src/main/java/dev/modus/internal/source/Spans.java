package dev.modus.internal.source;

import dev.modus.source.Span;

/** Compares places. */
public final class Spans {
    private Spans() {}

    public static boolean overlap(Span first, Span second) {
        return first.start() < second.end()
                && second.start() < first.end()
                && first.source().equals(second.source());
    }
}
