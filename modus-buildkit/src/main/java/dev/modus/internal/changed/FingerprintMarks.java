package dev.modus.internal.changed;

import dev.modus.build.BuildRequest;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.FingerprintLabel;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes fingerprints into plans: into the tags that ask for one, and as the label that {@code --changed} looks for. */
public final class FingerprintMarks {
    private FingerprintMarks() {}

    public static boolean isInTags(BuildRequest request) {
        for (Plan plan : request.plans()) {
            for (Image image : plan.images()) {
                if (image.hasFingerprintInTags()) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns the answer on one platform with its tags filled in. */
    public static Image tagged(Image image, AnswerFingerprint answer) {
        List<String> tags = image.tags().stream()
                .map(tag -> tag.replace(Image.FINGERPRINT_VARIABLE, answer.digest()))
                .distinct()
                .toList();
        return new Image(image.predicate(), image.args(), image.step(), tags, image.defaultTag());
    }

    /** Returns the plan of just the given answers, with their tags filled in and, if {@code labelled}, their labels set. */
    static Plan apply(Plan plan, Map<String, AnswerFingerprint> answers, boolean labelled) {
        int number = plan.steps().isEmpty()
                ? 0
                : plan.steps().get(plan.steps().size() - 1).number();
        List<Image> images = new ArrayList<>();
        for (Image written : plan.images()) {
            AnswerFingerprint answer = answers.get(written.literal());
            if (answer != null) {
                Image image = tagged(written, answer);
                Step last = labelled ? label(image.step(), ++number, answer, plan.platform()) : image.step();
                images.add(new Image(image.predicate(), image.args(), last, image.tags(), image.defaultTag()));
            }
        }
        return plan.only(images);
    }

    private static Step label(Step parent, int number, AnswerFingerprint answer, Platform platform) {
        AnswerFingerprint.OnPlatform target = answer.targets().stream()
                .filter(each -> each.platform().equals(platform))
                .findFirst()
                .orElseThrow();
        List<String> label = List.of(
                Image.FINGERPRINT_LABEL, FingerprintLabel.of(answer, target).text());
        return new Step(
                number, parent, new Setting(Setting.Kind.LABEL, label, List.of()), null, parent.span(), parent.rule());
    }
}
