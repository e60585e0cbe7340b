package dev.modus.internal.reasons;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.fingerprint.FingerprintLabel;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.image.oci.Digest;
import dev.modus.plan.Layer;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.util.List;

/**
 * What is remembered of a step: short digests of the parts of its {@link StepFingerprint}, and none of its text.
 *
 * @param kind such as {@code RUN}; empty if it is not known, as in an image's label
 * @param call the digest of the step without its operators; empty if it is not known
 */
public record StepOutline(String action, String origin, String options, String files, String kind, String call) {
    /** The origin of a base whose builder does not say what it fetched. */
    static final String UNKNOWN = "?";

    public static StepOutline of(StepFingerprint step) {
        FingerprintLabel.Entry entry = FingerprintLabel.Entry.of(step);
        return new StepOutline(
                entry.action(),
                step.origin().equals(UNKNOWN) ? UNKNOWN : entry.origin(),
                entry.options(),
                entry.files(),
                kind(step.step()),
                digest(step.step().toString(), entry.action().length()));
    }

    public static StepOutline of(FingerprintLabel.Entry entry) {
        return new StepOutline(entry.action(), entry.origin(), entry.options(), entry.files(), "", "");
    }

    private static String kind(Step step) {
        return switch (step.action().type()) {
            case BASE -> "BASE";
            case LAYER -> ((Layer) step.action()).kind().name();
            case SETTING -> ((Setting) step.action()).kind().name();
        };
    }

    static String digest(String text, int length) {
        return Digest.of(ByteText.encode(text)).hex().substring(0, length);
    }

    List<String> parts() {
        return List.of(action, origin, options, files, kind, call);
    }
}
