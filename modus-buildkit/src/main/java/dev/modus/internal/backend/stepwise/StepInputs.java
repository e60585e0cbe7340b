package dev.modus.internal.backend.stepwise;

import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/**
 * What a layer reads beside its parent and the build context. Ask for the {@link #files} of a source first, and for its
 * {@link #image} only if it has none.
 *
 * @param <I> how the builder represents an image
 */
public interface StepInputs<I> {
    /** The files of a download, a checkout, a folder or a named directory. Null for any other step. */
    @Nullable
    SourceFiles files(Step source);

    I image(Step source);
}
