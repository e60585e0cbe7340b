package dev.modus.internal.backend.stepwise;

import dev.modus.plan.From;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;

/**
 * Does single steps, on several threads at once. An exception fails the step that was being done.
 *
 * @param <I> how the builder represents an image
 */
public interface StepWorker<I> {
    I from(From from, Platform platform, StepReport report) throws IOException, InterruptedException;

    /** Changes only the config, so it cannot fail and takes no time. */
    I set(Setting setting, I parent);

    /**
     * Adds the layer of a step.
     *
     * @param images gives the image of each step that it copies from
     * @param keys the texts of its {@code cache_key} and the results of its probes
     */
    I layer(Step step, I parent, Function<Step, I> images, List<String> keys, StepReport report)
            throws IOException, InterruptedException;

    /** Runs a cache probe and gives a digest of its output. A builder that says it lacks them is never asked to. */
    default String probe(Step probe, I parent, StepReport report) throws IOException, InterruptedException {
        throw new UnsupportedOperationException("cache probes");
    }
}
