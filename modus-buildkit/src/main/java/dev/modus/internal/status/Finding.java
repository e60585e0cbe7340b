package dev.modus.internal.status;

import dev.modus.build.AnswerStatus;
import dev.modus.build.AnswerStatus.State;
import dev.modus.build.BuildRequest;
import dev.modus.build.StepFailure;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The outcome of comparing one answer: the parts of an {@link AnswerStatus} that do not describe the answer itself. */
record Finding(State state, @Nullable Step step, String reason) {
    static final Finding CURRENT = new Finding(State.CURRENT, null, "");

    static Finding changed(String reason) {
        return new Finding(State.CHANGED, null, reason);
    }

    static Finding missing(String reason) {
        return new Finding(State.MISSING, null, reason);
    }

    static Finding unknown(String reason) {
        return new Finding(State.UNKNOWN, null, reason);
    }

    /** Returns why an answer is built even if its fingerprint is the same, if it is. */
    static Optional<Finding> alwaysBuilt(BuildRequest request, AnswerFingerprint answer) {
        if (request.noCache()) {
            return Optional.of(unknown("--no-cache was given"));
        }
        return answer.alwaysBuilt().map(Finding::alwaysBuilt);
    }

    private static Finding alwaysBuilt(StepFingerprint step) {
        return new Finding(State.UNKNOWN, step.step(), step.alwaysBuilt() + ", so it is always built");
    }

    /** Returns a finding for each answer that has no fingerprint, by its literal. */
    static Map<String, Finding> ofFailures(List<StepFailure> failures) {
        Map<String, Finding> findings = new HashMap<>();
        for (StepFailure failure : failures) {
            Finding finding = new Finding(State.UNKNOWN, failure.step(), failure.cause());
            failure.answers().forEach(answer -> findings.putIfAbsent(answer.literal(), finding));
        }
        return findings;
    }

    /** Returns the platforms of each answer, by its literal. */
    static Map<String, List<Platform>> platforms(BuildRequest request) {
        Map<String, List<Platform>> platforms = new HashMap<>();
        request.plans()
                .forEach(plan -> plan.images()
                        .forEach(image -> platforms
                                .computeIfAbsent(image.literal(), first -> new ArrayList<>())
                                .add(plan.platform())));
        return platforms;
    }

    AnswerStatus about(
            Image image, Map<String, List<Platform>> platforms, @Nullable String fingerprint, List<String> staleTags) {
        return new AnswerStatus(
                image,
                Objects.requireNonNull(platforms.get(image.literal())),
                fingerprint,
                state,
                step,
                reason,
                staleTags);
    }
}
