package dev.modus.source;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a misspelt word was meant to be.
 *
 * @deprecated A helper that was never meant to be API. It keeps working, but gains nothing new.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester") // Callers must not be sent to an internal class.
public final class Suggestions {
    private Suggestions() {}

    public static @Nullable String didYouMean(String word, Collection<String> candidates) {
        return dev.modus.internal.util.Suggestions.didYouMean(word, candidates);
    }

    public static int distance(String first, String second) {
        return dev.modus.internal.util.Suggestions.distance(first, second);
    }
}
