package dev.modus.internal.backend;

import dev.modus.plan.Image;
import java.util.function.Predicate;

/**
 * A batch whose images wait for their tags. A pool needs this, because another of its builders may yet fail on another
 * platform of the same answer.
 *
 * @param tagger works until the batch is closed
 */
public record UntaggedBatch(Batch batch, Tagger tagger) {
    /** Gives the images of the chosen answers their tags. */
    public interface Tagger {
        void tag(Predicate<Image> chosen) throws InterruptedException;
    }

    /** A batch with nothing left to tag. */
    public static UntaggedBatch done(Batch batch) {
        return new UntaggedBatch(batch, chosen -> {});
    }
}
