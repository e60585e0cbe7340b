package dev.modus.internal.reasons;

import dev.modus.build.ProgressListener.Outcome;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.reasons.RecordedBuild.Progress;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The steps of one answer in the running build, as a builder's cache sees them. They differ from its fingerprint: the
 * bases are those that the builder found, and a setting that no layer can notice, such as a label, is left out.
 */
final class AnswerSteps {
    private static final int KEY_LENGTH = 16;

    private final AnswerFingerprint.OnPlatform target;
    private final ObservedBuild observed;
    private final List<StepFingerprint> steps = new ArrayList<>();
    private final List<StepOutline> outlines = new ArrayList<>();
    private final Map<Step, String> chains = new HashMap<>();

    /** {@code layerOptions} is whatever else goes into each layer on this builder; it is empty for most. */
    AnswerSteps(AnswerFingerprint.OnPlatform target, ObservedBuild observed, String layerOptions) {
        this.target = target;
        this.observed = observed;
        for (StepFingerprint print : target.steps()) {
            Step step = print.step();
            List<String> parts = new ArrayList<>();
            step.inputs().forEach(input -> parts.add(chain(input)));
            if (step.action() instanceof Setting setting
                    && !reachesLayers(setting.kind())
                    && print.files().digest().isEmpty()) {
                chains.put(step, parts.get(0));
                continue;
            }
            String options = step.action() instanceof Layer && !layerOptions.isEmpty() ? layerOptions : print.options();
            StepFingerprint seen =
                    new StepFingerprint(step, print.digest(), print.action(), origin(print), options, print.files());
            steps.add(seen);
            outlines.add(StepOutline.of(seen));
            // A base counts by what it is, and not by its name.
            boolean isKnownBase = !seen.origin().isEmpty() && !seen.origin().equals(StepOutline.UNKNOWN);
            parts.addAll(List.of(
                    isKnownBase ? seen.origin() : seen.action(),
                    options,
                    seen.files().digest()));
            chains.put(step, StepOutline.digest(String.join(" ", parts), KEY_LENGTH));
        }
    }

    private String origin(StepFingerprint print) {
        if (!(print.step().action() instanceof Base)) {
            return "";
        }
        boolean unpinned = print.step().action() instanceof Download download && download.checksum() == null;
        return Objects.requireNonNullElse(
                observed.origin(print.step(), target.platform()), unpinned ? StepOutline.UNKNOWN : print.origin());
    }

    private static boolean reachesLayers(Setting.Kind kind) {
        return switch (kind) {
            case ENV, USER, WORKDIR, APPEND_PATH, PREPEND_PATH, SHELL, INHERIT_SHELL -> true;
            case LABEL, ANNOTATION, AUTHOR, ONBUILD, EXPOSE, VOLUME, STOPSIGNAL, HEALTHCHECK -> false;
            case ENTRYPOINT, CMD, SHELL_CMD, SHELL_ENTRYPOINT, CLEAR_CMD, CLEAR_ENTRYPOINT -> false;
        };
    }

    /** Returns the name of an answer in a history. */
    static String key(Image answer, Platform platform) {
        return StepOutline.digest(platform + " " + answer.literal(), KEY_LENGTH);
    }

    List<StepFingerprint> steps() {
        return steps;
    }

    /** Returns the digest of a step and of all that it builds on. */
    String chain(Step step) {
        return Objects.requireNonNull(chains.get(step));
    }

    /** Returns the steps with how far each has got by now. */
    RecordedBuild record() {
        boolean complete = observed.isBuilt(target.image(), target.platform());
        List<RecordedBuild.Entry> entries = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i).step();
            Progress progress = complete ? Progress.BUILT : progress(step);
            entries.add(new RecordedBuild.Entry(outlines.get(i), chain(step), progress));
        }
        return new RecordedBuild(key(target.image(), target.platform()), entries);
    }

    private Progress progress(Step step) {
        return switch (Objects.requireNonNullElse(observed.outcome(step), Outcome.CANCELLED)) {
            case DONE, CACHED -> Progress.BUILT;
            case FAILED -> Progress.FAILED;
            case CANCELLED -> Progress.UNFINISHED;
        };
    }
}
