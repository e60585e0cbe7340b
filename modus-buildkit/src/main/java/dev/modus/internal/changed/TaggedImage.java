package dev.modus.internal.changed;

import dev.modus.build.BuildRequest;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.FingerprintLabel;
import java.util.List;

/**
 * What a tag names at a destination.
 *
 * @param digest its id in a store, or the digest of its manifest or index in a registry
 * @param labels one for each of its platforms, or just one if the destination shows no more. The list is empty unless
 *     {@code --changed} built all of them.
 * @param shape what the destination says of its platforms
 */
public record TaggedImage(String tag, String digest, List<FingerprintLabel> labels, Shape shape) {
    /** What kind of thing the tag names. */
    public enum Shape {
        /** The image of one platform. */
        IMAGE,
        /** An index, with a label for each of its platforms. */
        INDEX,
        /** The same, with attestations for each platform. */
        ATTESTED_INDEX,
        /** An index of which the destination shows one platform. */
        PART_OF_INDEX,
        /** The same, with attestations for each platform that the destination has. */
        PART_OF_ATTESTED_INDEX,
        /** An index whose platforms the store does not all hold, as after a pull of one. */
        INCOMPLETE_INDEX,
        /** An image in a store that holds no indexes, where a build for several platforms tags just one. */
        ONLY_PLATFORM
    }

    /** Whether it has as many {@link #labels} as platforms. */
    public boolean showsAllPlatforms() {
        return switch (shape) {
            case IMAGE, INDEX, ATTESTED_INDEX -> true;
            case PART_OF_INDEX, PART_OF_ATTESTED_INDEX, INCOMPLETE_INDEX, ONLY_PLATFORM -> false;
        };
    }

    /** Whether this is the whole of the answer. One platform that was copied out of an index is not. */
    boolean is(AnswerFingerprint answer, BuildRequest request) {
        boolean indexed = request.plans().size() > 1 || request.attests();
        boolean whole = switch (shape) {
            case IMAGE -> !indexed;
            case INDEX -> labels.size() == answer.targets().size() && !request.attests();
            case ATTESTED_INDEX -> labels.size() == answer.targets().size();
            case PART_OF_INDEX -> !request.attests();
            case PART_OF_ATTESTED_INDEX -> true;
            case INCOMPLETE_INDEX -> false;
            // Such a store keeps too little to stand in for an output that is an index.
            case ONLY_PLATFORM ->
                !request.attests() && (!indexed || request.outputs().isEmpty());
        };
        return whole
                && !labels.isEmpty()
                && labels.stream().allMatch(label -> label.fingerprint().equals(answer.digest()));
    }
}
