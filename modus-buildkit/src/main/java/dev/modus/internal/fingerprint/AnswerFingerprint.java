package dev.modus.internal.fingerprint;

import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The digest of all that decides an answer's image, on all of its platforms.
 *
 * @param literal such as {@code app("debug")}
 * @param targets in the order of the request's plans
 */
public record AnswerFingerprint(String literal, String digest, List<OnPlatform> targets) {
    /** A release that changes what goes into a fingerprint, or what comes of a step, raises this. */
    public static final int VERSION = 1;

    /**
     * The answer on one platform.
     *
     * @param options the digest of the request's options that change the finished image
     * @param steps all that it needs, in an order that does not depend on the plan's other answers: each step comes
     *     after its parent, and then its other inputs
     */
    public record OnPlatform(Platform platform, Image image, String options, List<StepFingerprint> steps) {
        public StepFingerprint last() {
            return steps.get(steps.size() - 1);
        }
    }

    static AnswerFingerprint of(String literal, List<OnPlatform> targets) {
        Map<String, String> byPlatform = new TreeMap<>();
        for (OnPlatform target : targets) {
            byPlatform.put(target.platform().toString(), target.last().digest() + target.options());
        }
        String digest = new Hasher()
                .add(VERSION)
                .add(Text.withoutCredentials(literal))
                .add(byPlatform)
                .hex();
        return new AnswerFingerprint(literal, digest, List.copyOf(targets));
    }

    /** Returns the first step that makes the answer be built whatever its fingerprint, if there is one. */
    public Optional<StepFingerprint> alwaysBuilt() {
        for (OnPlatform target : targets) {
            for (StepFingerprint step : target.steps()) {
                if (step.alwaysBuilt() != null) {
                    return Optional.of(step);
                }
            }
        }
        return Optional.empty();
    }
}
