package dev.modus.internal.changed;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuiltImage;
import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.Fingerprints;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.publish.ExistingAnswer;
import dev.modus.plan.Plan;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A build that needs fingerprints, for {@code --changed} or for its tags. It decides which answers are still to be built,
 * and afterwards checks that their inputs stayed the same and brings the tags of the others up to date.
 */
public final class ChangedBuild {
    private static final int TAGS_AT_ONCE = 8;

    private final BuildRequest request;
    private final BuildSite site;
    private final ProgressListener progress;
    private final Fingerprints fingerprints;
    private final Map<String, AnswerFingerprint> toBuild;
    private final List<Comparison> skipped = new ArrayList<>();

    /** Computes the fingerprints, and with {@code --changed} asks the destination. */
    public ChangedBuild(BuildRequest request, BuildSite site, ProgressListener progress) throws InterruptedException {
        this.request = request;
        this.site = site;
        this.progress = progress;
        Destination destination = request.changed() ? site.destination() : null;
        this.fingerprints = Tasks.run(progress, "compute the fingerprints", task -> site.digests());
        this.toBuild = new HashMap<>(fingerprints.answers());
        if (!failures().isEmpty() && !request.keepGoing()) {
            toBuild.clear();
        } else if (destination != null) {
            String name = "compare with " + destination.description();
            List<Comparison> all = new ArrayList<>();
            Parallel.both(
                    () -> all.addAll(
                            Tasks.run(progress, name, task -> Comparison.all(request, fingerprints, destination))),
                    site::prepareIds);
            for (Comparison each : all) {
                if (each.current() != null) {
                    skipped.add(each);
                    toBuild.remove(each.answer().literal());
                    progress.skipped(each.image());
                }
            }
            warnOfPartialCaches();
            ReplacedBases.warnings(all).forEach(progress::notice);
        }
    }

    /** BuildKit writes a cache anew from the steps of one build. An inline cache is part of its image, and loses nothing. */
    private void warnOfPartialCaches() {
        if (!skipped.isEmpty()
                && !toBuild.isEmpty()
                && request.cacheTo().stream().anyMatch(cache -> cache.type() != CacheLocation.Type.INLINE)) {
            progress.notice(
                    Diagnostic.warning(
                                    null,
                                    "--cache-to replaces the cache with the steps of the answers that are built now")
                            .withHelp(
                                    "to keep the steps of the others, write the cache in a build without --changed, or use --cache-to inline"));
        }
    }

    /** Whether a request needs fingerprints at all. */
    public static boolean isNeeded(BuildRequest request) {
        return request.changed() || FingerprintMarks.isInTags(request);
    }

    /** The steps that have no fingerprint, because their base or their files cannot be read. */
    public List<StepFailure> failures() {
        return fingerprints.failures();
    }

    /** Returns the request for all answers that have a fingerprint, with their tags filled in. */
    public BuildRequest tagged() {
        return request.withPlans(request.plans().stream()
                .map(plan -> FingerprintMarks.apply(plan, fingerprints.answers(), false))
                .toList());
    }

    /** Returns the plans of the answers that are still to be built. None is empty. */
    public List<Plan> remainder() {
        return request.plans().stream()
                .map(plan -> site.pin(FingerprintMarks.apply(plan, toBuild, request.changed())))
                .filter(plan -> !plan.images().isEmpty())
                .toList();
    }

    /**
     * Builds, and then checks that the new images are those that their fingerprints stand for. They are not if a file
     * was edited meanwhile. Their tags are then removed, since a later build would take
     * them for up to date once the edit was undone.
     *
     * @throws ModusException if an input has changed
     */
    public Batch guard(Tasks.Work<Batch> build) throws InterruptedException {
        Batch batch;
        try {
            batch = build.get();
        } catch (InterruptedException | RuntimeException e) {
            // A build that was cut short may have tagged some images already.
            try {
                requireSameInputs();
            } catch (RuntimeException later) {
                e.addSuppressed(later);
            }
            throw e;
        }
        try {
            requireSameInputs();
            return batch;
        } catch (InterruptedException | RuntimeException e) {
            batch.close();
            throw e;
        }
    }

    private void requireSameInputs() throws InterruptedException {
        Fingerprints now = site.digests();
        Diagnostic first = null;
        for (AnswerFingerprint before : fingerprints.answers().values()) {
            StepFingerprint moved = toBuild.containsKey(before.literal())
                    ? moved(before, now.answers().get(before.literal()))
                    : null;
            if (moved != null) {
                untag(before);
                first = first != null
                        ? first
                        : Diagnostic.error(
                                        moved.step().span(),
                                        "what this step reads changed while " + before.literal() + " was built")
                                .withNote(
                                        "the image may not match its fingerprint, so it has lost its tags and was not published")
                                .withHelp(
                                        "build again; if something keeps writing to the context, list those files in .dockerignore");
            }
        }
        if (first != null) {
            throw new ModusException(first);
        }
    }

    /** Returns the first step whose inputs were written, even if they were then put back. */
    private static @Nullable StepFingerprint moved(AnswerFingerprint before, @Nullable AnswerFingerprint now) {
        if (now == null) {
            return before.targets().get(0).last();
        }
        for (int target = 0; target < before.targets().size(); target++) {
            List<StepFingerprint> steps = before.targets().get(target).steps();
            for (int i = 0; i < steps.size(); i++) {
                StepFingerprint step = now.targets().get(target).steps().get(i);
                String versions = steps.get(i).files().versions();
                if (!step.digest().equals(steps.get(i).digest())
                        || (versions != null && !versions.equals(step.files().versions()))) {
                    return step;
                }
            }
        }
        return null;
    }

    /** A tag that the build never reached still names an older image, and stays. */
    private void untag(AnswerFingerprint answer) {
        ImageStore store = site.openStore();
        for (AnswerFingerprint.OnPlatform target : answer.targets()) {
            for (String tag : FingerprintMarks.tagged(target.image(), answer).tags()) {
                if (store != null
                        && store.find(tag)
                                .filter(image -> claims(image, answer))
                                .isPresent()) {
                    store.untag(tag);
                }
            }
        }
    }

    private static boolean claims(TaggedImage image, AnswerFingerprint answer) {
        return image.tag().contains(answer.digest())
                || image.labels().stream().anyMatch(label -> label.fingerprint().equals(answer.digest()));
    }

    /** Reads the skipped answers from the destination, for the request's outputs. */
    public List<ExistingAnswer> readSkipped() throws InterruptedException {
        if (skipped.isEmpty() || request.outputs().isEmpty()) {
            return List.of();
        }
        Iterator<StoredManifest> documents = site.destination()
                .read(skipped.stream().map(ChangedBuild::current).toList(), progress)
                .iterator();
        return skipped.stream()
                .map(each -> new ExistingAnswer(each.image(), documents.next()))
                .toList();
    }

    /** Returns all answers in their order. If the build {@code publishes}, the skipped ones first get their missing tags. */
    public List<BuiltImage> finish(List<BuiltImage> built, boolean publishes) throws InterruptedException {
        List<Comparison> stale = skipped.stream()
                .filter(each -> publishes && !each.staleTags().isEmpty())
                .toList();
        Parallel.each(stale, Math.min(TAGS_AT_ONCE, request.exportConcurrency()), each -> {
            for (String tag : each.staleTags()) {
                site.destination().tag(current(each), tag, progress);
            }
        });
        Map<String, BuiltImage> byLiteral = new HashMap<>();
        for (BuiltImage image : built) {
            String literal = image.image().literal();
            String fingerprint = Objects.requireNonNull(toBuild.get(literal)).digest();
            byLiteral.put(
                    literal,
                    new BuiltImage(
                            image.image(), image.digest(), image.platforms(), image.pushedDigest(), true, fingerprint));
        }
        skipped.forEach(each -> byLiteral.put(each.answer().literal(), asBuilt(each)));
        return Answers.of(request.plans()).stream()
                .map(image -> byLiteral.get(image.literal()))
                .filter(Objects::nonNull)
                .toList();
    }

    private BuiltImage asBuilt(Comparison skip) {
        TaggedImage image = current(skip);
        return new BuiltImage(
                skip.image(),
                site.idOf(image),
                skip.answer().targets().stream()
                        .map(AnswerFingerprint.OnPlatform::platform)
                        .toList(),
                request.push() ? image.digest() : null,
                false,
                skip.answer().digest());
    }

    private static TaggedImage current(Comparison skip) {
        return Objects.requireNonNull(skip.current());
    }
}
