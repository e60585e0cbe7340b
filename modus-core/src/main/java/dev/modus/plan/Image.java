package dev.modus.plan;

import dev.modus.internal.util.Text;
import java.util.List;

/**
 * One answer to a query, and the step whose result is its image.
 *
 * @param tags valid references without a digest, as written; never empty. They may hold {@link #FINGERPRINT_VARIABLE}.
 * @param defaultTag whether the user named no tag, so that Modus made one up under {@code localhost/}
 */
public record Image(String predicate, List<String> args, Step step, List<String> tags, boolean defaultTag) {
    /** The label that holds {@link #literal()} on each built image, with the credentials of URLs masked. */
    public static final String LITERAL_LABEL = "com.modus-continens.literal";

    /** The label in which {@code build --changed} records the image's fingerprint. */
    public static final String FINGERPRINT_LABEL = "com.modus-continens.fingerprint";

    /** Stands in a tag for the answer's fingerprint, which a builder fills in. */
    public static final String FINGERPRINT_VARIABLE = "${fingerprint}";

    public Image {
        args = List.copyOf(args);
        tags = List.copyOf(tags);
    }

    /** Whether a tag holds {@link #FINGERPRINT_VARIABLE}. */
    public boolean hasFingerprintInTags() {
        for (String tag : tags) {
            if (tag.contains(FINGERPRINT_VARIABLE)) {
                return true;
            }
        }
        return false;
    }

    /** The answer as a Modusfile would write it: {@code app("debug")}. */
    public String literal() {
        return Text.literal(predicate, args);
    }

    /** The last change to the image's config. It is not a step, so answers that differ only in this label share all their steps. */
    public Setting label() {
        return new Setting(Setting.Kind.LABEL, List.of(LITERAL_LABEL, Text.withoutCredentials(literal())), List.of());
    }
}
