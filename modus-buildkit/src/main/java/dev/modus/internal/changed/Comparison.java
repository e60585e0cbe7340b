package dev.modus.internal.changed;

import dev.modus.build.BuildRequest;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.Fingerprints;
import dev.modus.plan.Image;
import dev.modus.plan.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An answer beside what its tags name at a destination.
 *
 * @param image with the tags that it has on any platform, filled in
 * @param found what those of its tags name that exist, in the order of the tags
 * @param current the first of them that has the answer's fingerprint; null if the answer must be built
 */
public record Comparison(
        AnswerFingerprint answer,
        Image image,
        List<TaggedImage> found,
        @Nullable TaggedImage current) {
    private static final int LOOKUPS_AT_ONCE = 8;

    /** Looks up the tags of every answer that has a fingerprint, and keeps the order of the answers. */
    public static List<Comparison> all(BuildRequest request, Fingerprints fingerprints, Destination destination)
            throws InterruptedException {
        List<Image> images = new ArrayList<>();
        for (Image image : Answers.of(request.plans())) {
            AnswerFingerprint answer = fingerprints.answers().get(image.literal());
            if (answer != null) {
                images.add(FingerprintMarks.tagged(image, answer));
            }
        }
        return Parallel.map(
                images,
                LOOKUPS_AT_ONCE,
                image -> of(
                        request,
                        Objects.requireNonNull(fingerprints.answers().get(image.literal())),
                        image,
                        destination));
    }

    private static Comparison of(BuildRequest request, AnswerFingerprint answer, Image image, Destination destination) {
        boolean maySkip = !request.noCache()
                && answer.alwaysBuilt().isEmpty()
                && !(destination instanceof EngineStore && outputsNeedAnnotations(request, answer));
        List<TaggedImage> found = new ArrayList<>();
        TaggedImage current = null;
        for (String tag : image.tags()) {
            TaggedImage there = destination.find(tag).orElse(null);
            if (there != null) {
                found.add(there);
                if (current == null && maySkip && there.is(answer, request)) {
                    current = there;
                }
            }
        }
        return new Comparison(answer, image, found, current);
    }

    /** An engine may have dropped an image's annotations, so its copy cannot be written in place of a new one. */
    private static boolean outputsNeedAnnotations(BuildRequest request, AnswerFingerprint answer) {
        return !request.outputs().isEmpty()
                && (!request.annotations().isEmpty()
                        || answer.targets().stream()
                                .flatMap(target -> target.steps().stream())
                                .anyMatch(step -> step.step().action() instanceof Setting setting
                                        && setting.kind() == Setting.Kind.ANNOTATION));
    }

    /** The tags that must be set for all of them to name the current image. */
    public List<String> staleTags() {
        List<String> tags = new ArrayList<>(image.tags());
        for (TaggedImage there : found) {
            if (current != null && there.digest().equals(current.digest())) {
                tags.remove(there.tag());
            }
        }
        return tags;
    }
}
