package dev.modus.plan;

import java.util.List;

/**
 * Reads the argument of {@code set_expose}.
 *
 * @deprecated A helper that was never meant to be API. It keeps working, but gains nothing new.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester") // Callers must not be sent to an internal class.
public final class Ports {
    private Ports() {}

    public static List<String> expand(String text) {
        return dev.modus.internal.step.Ports.expand(text);
    }
}
