package dev.modus.internal.backend.stepwise;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.From;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.io.IOException;
import java.util.List;

/**
 * Does single steps, on several threads at once. An exception fails the step that was being done.
 *
 * <p>A worker sees only plain steps, with {@code ::expand} applied. Its only bases are images: a named context that is an
 * image arrives as a {@code from}. The other bases are only files, which {@link StepInputs#files} gives to the layers that
 * read them. If one is a parent or an answer, the worker is asked to copy all of it onto {@code scratch}.
 *
 * @param <I> how the builder represents an image
 */
public interface StepWorker<I> {
    /** Finds a base for a platform, which is the one that the step pins, or else the plan's. */
    I from(From from, Platform platform, StepReport report) throws IOException, InterruptedException;

    ImageConfig config(I image);

    /** Changes only the config, so it cannot fail and takes no time. */
    I set(Setting setting, I parent);

    /**
     * Adds the layer of a step.
     *
     * @param inputs gives each step that it copies from or mounts
     * @param keys the texts of its {@code cache_key} and the results of its probes
     */
    I layer(Step step, I parent, StepInputs<I> inputs, List<String> keys, StepReport report)
            throws IOException, InterruptedException;

    /** Runs a cache probe and gives a digest of its output. A builder that says it lacks them is never asked to. */
    default String probe(Step probe, I parent, StepReport report) throws IOException, InterruptedException {
        throw new UnsupportedOperationException("cache probes");
    }
}
