package dev.modus.source;

import java.util.function.Consumer;

/**
 * Reads a file as people save it: UTF-8, UTF-16 or UTF-32, with or without a mark, Windows-1252, any line ends.
 *
 * @deprecated A helper that was never meant to be API. It keeps working, but gains nothing new.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester") // Callers must not be sent to an internal class.
public final class TextDecoder {
    private TextDecoder() {}

    public static Source decode(String name, byte[] bytes, Consumer<Diagnostic> notices) {
        return dev.modus.internal.source.TextDecoder.decode(name, bytes, notices);
    }

    public static Source source(String name, String text) {
        return dev.modus.internal.source.TextDecoder.source(name, text);
    }
}
