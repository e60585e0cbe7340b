package dev.modus.internal.fingerprint;

import dev.modus.plan.Download;
import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/**
 * The digest of all that decides a step, with the parts that it was made from. Two fingerprints of one step differ in
 * the part that says why.
 *
 * @param digest covers the parts below, and the digests of the step's inputs
 * @param action the digest of the step as it is written. For a base it leaves out a pinned digest, and does not count
 *     towards {@code digest}: any name will do for the same image.
 * @param origin the base's digest, the git commit or the download's checksum; empty for other steps
 * @param options the digest of the request's options that reach a run; empty if there are none
 */
public record StepFingerprint(Step step, String digest, String action, String origin, String options, ReadFiles files) {
    /** Says why the result may differ although the fingerprint is the same; null if it may not. */
    public @Nullable String alwaysBuilt() {
        if (step.caching().disabled()) {
            return "it has no_cache";
        } else if (!step.caching().probes().isEmpty()) {
            return "it has cache_key_from";
        }
        return step.action() instanceof Download download && download.checksum() == null ? "it has no checksum" : null;
    }
}
