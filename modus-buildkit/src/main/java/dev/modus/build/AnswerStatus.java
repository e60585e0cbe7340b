package dev.modus.build;

import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether an answer is up to date. Later versions may add components, so do not construct it.
 *
 * @param image with the tags that it has on any platform. They are filled in if the fingerprint is known.
 * @param fingerprint null if it is not known
 * @param step the first one that differs or is in doubt, if a step is the cause
 * @param reason one line, such as {@code src/a.c changed}; empty if there is nothing to say
 * @param staleTags the tags that do not name the image of a current answer yet. A build sets them without building.
 */
public record AnswerStatus(
        Image image,
        List<Platform> platforms,
        @Nullable String fingerprint,
        State state,
        @Nullable Step step,
        String reason,
        List<String> staleTags) {
    /** {@link BuildOptions#changed} builds every answer that is not {@link #CURRENT}. */
    public enum State {
        /** One of its tags names an image with its fingerprint. */
        CURRENT,
        /** Its image has another fingerprint. */
        CHANGED,
        /** None of its tags exists. */
        MISSING,
        /** Its image has no fingerprint, it is built every time, or its own fingerprint could not be computed. */
        UNKNOWN
    }

    public AnswerStatus {
        platforms = List.copyOf(platforms);
        staleTags = List.copyOf(staleTags);
    }
}
