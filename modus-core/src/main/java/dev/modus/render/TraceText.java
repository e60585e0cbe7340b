package dev.modus.render;

import dev.modus.internal.util.Text;
import dev.modus.proof.TraceEvent;
import java.util.Locale;

/** The solver's search as indented lines. */
public final class TraceText {
    private static final int DEEPEST_INDENT = 24;

    private TraceText() {}

    /** One event, without a line end. */
    public static String line(TraceEvent event) {
        int depth = event.depth();
        String indent =
                "  ".repeat(Math.min(depth, DEEPEST_INDENT)) + (depth > DEEPEST_INDENT ? "(" + depth + ") " : "");
        String word = event.type().name().toLowerCase(Locale.ROOT);
        String place = event.span().source().name() + ":" + event.span().line();
        return indent
                + word
                + " ".repeat(Math.max(1, 5 - word.length()))
                + Text.printable(event.goal() + "  # " + place);
    }
}
