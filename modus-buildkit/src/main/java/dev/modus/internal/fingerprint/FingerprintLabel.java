package dev.modus.internal.fingerprint;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What {@code --changed} records in an image. It is all digests, and names no file. The text is the format's version,
 * the answer's fingerprint, the digest of its options, and then one word for each step, with spaces between them.
 *
 * @param steps those of the image's own platform, in the order of {@link AnswerFingerprint.OnPlatform#steps}. They serve
 *     only to say what has changed, so their digests are short, and a very long list is cut off.
 */
public record FingerprintLabel(String fingerprint, String options, List<Entry> steps) {
    public static final int MOST_STEPS = 200;
    private static final int SHORT = 6;

    /** The parts of a {@link StepFingerprint}, written with dots between them. A part that it lacks is empty. */
    public record Entry(String action, String origin, String options, String files) {
        public static Entry of(StepFingerprint step) {
            String origin = step.origin().isEmpty()
                    ? ""
                    : new Hasher().add(step.origin()).hex();
            return new Entry(
                    cut(step.action()),
                    cut(origin),
                    cut(step.options()),
                    cut(step.files().digest()));
        }
    }

    public static FingerprintLabel of(AnswerFingerprint answer, AnswerFingerprint.OnPlatform target) {
        return new FingerprintLabel(
                answer.digest(),
                cut(target.options()),
                target.steps().stream().limit(MOST_STEPS).map(Entry::of).toList());
    }

    private static String cut(String digest) {
        return digest.substring(0, Math.min(SHORT, digest.length()));
    }

    /** Reads a label's text. The result is empty for another version of the format, and for anything else. */
    public static Optional<FingerprintLabel> parse(String text) {
        String[] words = text.split(" ", -1);
        if (words.length < 3 || !words[0].equals("v" + AnswerFingerprint.VERSION)) {
            return Optional.empty();
        }
        List<Entry> steps = new ArrayList<>();
        for (int i = 3; i < words.length; i++) {
            String[] parts = words[i].split("\\.", -1);
            if (parts.length != 4) {
                return Optional.empty();
            }
            steps.add(new Entry(parts[0], parts[1], parts[2], parts[3]));
        }
        return Optional.of(new FingerprintLabel(words[1], words[2], steps));
    }

    public String text() {
        StringBuilder text = new StringBuilder("v" + AnswerFingerprint.VERSION + " " + fingerprint + " " + options);
        for (Entry step : steps) {
            text.append(' ').append(String.join(".", step.action, step.origin, step.options, step.files));
        }
        return text.toString();
    }
}
