package dev.modus.source;

import java.io.IOException;
import java.util.List;

/**
 * Ways to write users' text so that it stays text.
 *
 * @deprecated A helper that was never meant to be API. It keeps working, but gains nothing new.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester") // Callers must not be sent to an internal class.
public final class Text {
    private Text() {}

    public static String quote(String text) {
        return dev.modus.internal.util.Text.quote(text);
    }

    public static String literal(String predicate, List<String> args) {
        return dev.modus.internal.util.Text.literal(predicate, args);
    }

    public static String shellQuote(String text) {
        return dev.modus.internal.util.Text.shellQuote(text);
    }

    public static String printable(String text) {
        return dev.modus.internal.util.Text.printable(text);
    }

    public static int compare(String a, String b) {
        return dev.modus.internal.util.Text.compare(a, b);
    }

    public static String count(long number, String noun) {
        return dev.modus.internal.util.Text.count(number, noun);
    }

    public static String reason(IOException failure) {
        return dev.modus.internal.util.Text.reason(failure);
    }
}
