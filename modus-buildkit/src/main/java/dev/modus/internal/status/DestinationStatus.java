package dev.modus.internal.status;

import dev.modus.build.AnswerStatus;
import dev.modus.build.AnswerStatus.State;
import dev.modus.build.BuildRequest;
import dev.modus.build.StatusReport;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.changed.BuildSite;
import dev.modus.internal.changed.Comparison;
import dev.modus.internal.changed.Destination;
import dev.modus.internal.changed.TaggedImage;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.FingerprintLabel;
import dev.modus.internal.fingerprint.Fingerprints;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.reasons.FileChanges;
import dev.modus.internal.reasons.RecordFolder;
import dev.modus.internal.reasons.StepChange;
import dev.modus.internal.reasons.StepDiff;
import dev.modus.internal.reasons.StepOutline;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Compares answers with the images that their tags name. {@link Comparison} decides which are current, as it does for a
 * build, and this only explains the others.
 */
public final class DestinationStatus {
    private final BuildRequest request;
    private final RecordFolder records;

    // Many answers may share one copy of many files.
    private final Map<List<Object>, Optional<FileChanges>> fileChanges = new HashMap<>();

    private DestinationStatus(BuildRequest request, RecordFolder records) {
        this.request = request;
        this.records = records;
    }

    public static StatusReport of(BuildRequest request, BuildSite site, Map<String, String> environment)
            throws InterruptedException {
        Destination destination = site.destination();
        Fingerprints fingerprints = site.fingerprints();
        Map<String, Comparison> compared = new HashMap<>();
        Comparison.all(request, fingerprints, destination)
                .forEach(each -> compared.put(each.answer().literal(), each));
        DestinationStatus status = new DestinationStatus(request, new RecordFolder(UserDirectories.cache(environment)));
        Map<String, Finding> failed = Finding.ofFailures(fingerprints.failures());
        Map<String, List<Platform>> platforms = Finding.platforms(request);
        List<AnswerStatus> answers = new ArrayList<>();
        for (Image image : Answers.of(request.plans())) {
            Comparison each = compared.get(image.literal());
            if (each == null) {
                answers.add(
                        Objects.requireNonNull(failed.get(image.literal())).about(image, platforms, null, List.of()));
            } else {
                List<String> staleTags = each.current() == null ? List.of() : each.staleTags();
                answers.add(status.find(each)
                        .about(each.image(), platforms, each.answer().digest(), staleTags));
            }
        }
        return new StatusReport(answers, fingerprints.failures());
    }

    private Finding find(Comparison comparison) {
        AnswerFingerprint answer = comparison.answer();
        if (comparison.current() != null) {
            List<String> stale = comparison.staleTags();
            return stale.isEmpty()
                    ? Finding.CURRENT
                    : new Finding(State.CURRENT, null, "a build would only set " + tags(stale));
        } else if (comparison.found().isEmpty()) {
            return Finding.missing("no image has " + tags(comparison.image().tags()));
        }
        List<TaggedImage> labelled = comparison.found().stream()
                .filter(image -> !image.labels().isEmpty())
                .toList();
        if (labelled.isEmpty()) {
            return Finding.unknown(
                    comparison.found().get(0).tag() + " has no fingerprint; `build --changed` records one");
        }
        for (TaggedImage image : labelled) {
            if (image.labels().get(0).fingerprint().equals(answer.digest())) {
                return Finding.alwaysBuilt(request, answer).orElse(Finding.changed(lack(image, request)));
            }
        }
        return difference(labelled.get(0), answer);
    }

    /** Says why an image that has the answer's fingerprint is not the whole answer. */
    static String lack(TaggedImage image, BuildRequest request) {
        boolean attested = switch (image.shape()) {
            case ATTESTED_INDEX, PART_OF_ATTESTED_INDEX -> true;
            case IMAGE, INDEX, PART_OF_INDEX, INCOMPLETE_INDEX, ONLY_PLATFORM -> false;
        };
        return request.attests() && !attested && image.shape() != TaggedImage.Shape.INCOMPLETE_INDEX
                ? "the image lacks its attestations"
                : "the image lacks some of its platforms";
    }

    private static String tags(List<String> tags) {
        return "the tag " + tags.get(0) + (tags.size() == 1 ? "" : " and " + Text.count(tags.size() - 1, "other"));
    }

    private Finding difference(TaggedImage image, AnswerFingerprint answer) {
        List<FingerprintLabel> labels = image.labels();
        if (image.showsAllPlatforms() && labels.size() != answer.targets().size()) {
            return Finding.changed("its platforms changed");
        }
        boolean otherOptions = false;
        for (FingerprintLabel label : labels) {
            List<StepOutline> before =
                    label.steps().stream().map(StepOutline::of).toList();
            AnswerFingerprint.OnPlatform target = samePlatform(before, answer);
            List<StepChange> changes = changes(before, target);
            if (!changes.isEmpty()) {
                return describe(changes.get(0), before);
            }
            otherOptions |= !FingerprintLabel.of(answer, target).options().equals(label.options());
        }
        if (otherOptions) {
            return Finding.changed("an option for the whole image changed, such as --label or SOURCE_DATE_EPOCH");
        } else if (labels.get(0).steps().size() == FingerprintLabel.MOST_STEPS) {
            return Finding.changed(
                    "its first " + FingerprintLabel.MOST_STEPS + " steps are the same, and the image records no more");
        }
        return Finding.changed("its steps are the same, but not its name, its platforms or the source of a copy");
    }

    /** A label does not name its platform, but the action of each base covers it. */
    private static AnswerFingerprint.OnPlatform samePlatform(List<StepOutline> before, AnswerFingerprint answer) {
        AnswerFingerprint.OnPlatform best = answer.targets().get(0);
        long mostShared = -1;
        for (AnswerFingerprint.OnPlatform target : answer.targets()) {
            List<String> actions = before.stream().map(StepOutline::action).toList();
            long shared = target.steps().stream()
                    .filter(step ->
                            actions.contains(FingerprintLabel.Entry.of(step).action()))
                    .count();
            if (shared > mostShared) {
                best = target;
                mostShared = shared;
            }
        }
        return best;
    }

    private static List<StepChange> changes(List<StepOutline> before, AnswerFingerprint.OnPlatform target) {
        List<StepFingerprint> steps = target.steps();
        boolean cutOff = before.size() == FingerprintLabel.MOST_STEPS && steps.size() > before.size();
        return StepDiff.between(before, cutOff ? steps.subList(0, before.size()) : steps);
    }

    /** The label names no file, but a build on this machine may have kept the listing that it stands for. */
    private Finding describe(StepChange change, List<StepOutline> before) {
        FileChanges files = null;
        if (change.kind() == StepChange.Kind.FILES) {
            StepOutline earlier = before.get(change.earlierIndex());
            files = fileChanges
                    .computeIfAbsent(
                            List.of(change.step(), earlier.files()),
                            unused -> Optional.ofNullable(records.changesSince(earlier, change.now())))
                    .orElse(null);
        }
        return new Finding(State.CHANGED, change.step(), change.describe(files));
    }
}
