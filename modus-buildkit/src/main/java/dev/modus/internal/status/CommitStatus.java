package dev.modus.internal.status;

import dev.modus.build.AnswerStatus;
import dev.modus.build.AnswerStatus.State;
import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.build.StatusReport;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.Fingerprints;
import dev.modus.internal.fingerprint.LocalFiles;
import dev.modus.internal.fingerprint.Origins;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.reasons.FileChanges;
import dev.modus.internal.reasons.FileListing;
import dev.modus.internal.reasons.StepChange;
import dev.modus.internal.reasons.StepDiff;
import dev.modus.internal.reasons.StepOutline;
import dev.modus.internal.step.GitRefs;
import dev.modus.plan.Git;
import dev.modus.plan.Image;
import dev.modus.plan.ImageReference;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Compares answers with those of a git commit. It asks no server, so a base counts by its name unless it is pinned. */
public final class CommitStatus {
    private static final String UNPINNED = "named ";

    private static final Origins BY_NAME = new Origins() {
        @Override
        public String image(ImageReference name, Platform platform) {
            return UNPINNED + name;
        }

        @Override
        public String commit(Git source) {
            return GitRefs.isCommit(source.ref()) ? source.ref() : UNPINNED + source.args();
        }
    };

    private final BuildRequest request;
    private final CommitSnapshot snapshot;
    private final Fingerprints now;

    // Many answers may share one copy of many files.
    private final Map<List<Object>, FileChanges> fileChanges = new HashMap<>();

    /** Computes the fingerprints of the request as it is now. */
    public CommitStatus(BuildRequest request, CommitSnapshot snapshot, Map<String, String> environment)
            throws InterruptedException {
        this.request = request;
        this.snapshot = snapshot;
        try (LocalFiles files = new LocalFiles(request, UserDirectories.cache(environment))) {
            this.now = Fingerprints.of(request, BY_NAME, files);
        }
    }

    /** Reports on a commit whose Modusfile could not be planned. */
    public StatusReport inDoubt(String cause) {
        return report(image -> Finding.unknown("at " + snapshot.name() + ", " + cause));
    }

    /** Reports on a commit that has these plans. The request's directories are still those of the work tree. */
    public StatusReport against(BuildRequest earlier) throws IOException, InterruptedException {
        BuildRequest moved = inSnapshot(earlier);
        Fingerprints then;
        try (LocalFiles files = new LocalFiles(moved, null)) {
            then = Fingerprints.of(moved, BY_NAME, files);
        }
        Map<String, Finding> failed = Finding.ofFailures(then.failures());
        Map<String, Image> images = new HashMap<>();
        Answers.of(earlier.plans()).forEach(image -> images.put(image.literal(), image));
        return report(image -> {
            Image old = images.get(image.literal());
            AnswerFingerprint before = then.answers().get(image.literal());
            if (old == null) {
                return Finding.missing("it is new since " + snapshot.name());
            } else if (before == null) {
                return unreadable(Objects.requireNonNull(failed.get(image.literal())), moved);
            }
            AnswerFingerprint current = Objects.requireNonNull(now.answers().get(image.literal()));
            return before.digest().equals(current.digest())
                    ? unchanged(old, image, current)
                    : difference(before, current);
        });
    }

    /** A named context that the commit does not hold is left out, so the answers that read it get no fingerprint. */
    private BuildRequest inSnapshot(BuildRequest earlier) throws IOException, InterruptedException {
        if (earlier.plans().isEmpty()) {
            return earlier;
        }
        Map<String, ContextSource> contexts = new HashMap<>(earlier.contexts());
        for (Map.Entry<String, ContextSource> named : earlier.contexts().entrySet()) {
            if (named.getValue() instanceof ContextSource.Directory directory) {
                contexts.remove(named.getKey());
                snapshot.find(directory.path())
                        .ifPresent(copy -> contexts.put(named.getKey(), new ContextSource.Directory(copy)));
            }
        }
        return earlier.withContexts(contexts).withContext(snapshot.require(earlier.context()));
    }

    private Finding unreadable(Finding failure, BuildRequest moved) {
        Step step = failure.step();
        boolean leftOut = step != null
                && step.action() instanceof NamedContext named
                && !moved.contexts().containsKey(named.name());
        return new Finding(
                State.UNKNOWN,
                null,
                leftOut
                        ? step + " is not in the repository"
                        : "at " + snapshot.name() + ", " + snapshot.withOwnPaths(failure.reason()));
    }

    private StatusReport report(Function<Image, Finding> compare) {
        Map<String, Finding> failed = Finding.ofFailures(now.failures());
        Map<String, List<Platform>> platforms = Finding.platforms(request);
        List<AnswerStatus> answers = new ArrayList<>();
        for (Image image : Answers.of(request.plans())) {
            Finding finding = failed.get(image.literal());
            answers.add((finding == null ? compare.apply(image) : finding).about(image, platforms, null, List.of()));
        }
        return new StatusReport(answers, now.failures());
    }

    /** A fingerprint leaves out the tags, but nothing has published a new one yet. */
    private Finding unchanged(Image old, Image image, AnswerFingerprint answer) {
        for (String tag : image.tags()) {
            if (!old.tags().contains(tag)) {
                return Finding.changed("the tag " + tag + " is new");
            }
        }
        Optional<Finding> doubt = Finding.alwaysBuilt(request, answer);
        if (doubt.isEmpty() && readsFiles(answer)) {
            doubt = snapshot.unreadSubmodule()
                    .map(path -> Finding.unknown(
                            "the submodule " + path + " cannot be read as it was at " + snapshot.name()));
        }
        return doubt.orElse(Finding.CURRENT);
    }

    private static boolean readsFiles(AnswerFingerprint answer) {
        return answer.targets().stream()
                .flatMap(target -> target.steps().stream())
                .anyMatch(step -> !step.files().digest().isEmpty());
    }

    private Finding difference(AnswerFingerprint before, AnswerFingerprint current) {
        for (AnswerFingerprint.OnPlatform target : current.targets()) {
            for (AnswerFingerprint.OnPlatform old : before.targets()) {
                if (old.platform().equals(target.platform())
                        && !old.last().digest().equals(target.last().digest())) {
                    List<StepChange> changes = StepDiff.between(
                            old.steps().stream().map(StepOutline::of).toList(), target.steps());
                    return changes.isEmpty()
                            ? Finding.changed("a step reads another image, or one for another platform")
                            : new Finding(State.CHANGED, changes.get(0).step(), describe(changes.get(0), old.steps()));
                }
            }
        }
        return Finding.changed("its platforms changed");
    }

    private String describe(StepChange change, List<StepFingerprint> before) {
        if (change.earlierIndex() < 0) {
            return change.describe(null);
        }
        StepFingerprint old = before.get(change.earlierIndex());
        if (change.kind() == StepChange.Kind.FILES) {
            return change.describe(fileChanges.computeIfAbsent(
                    List.of(old.step(), change.step()),
                    unused -> FileChanges.between(
                            FileListing.of(old.files()),
                            FileListing.of(change.now().files()))));
        } else if (change.kind() != StepChange.Kind.ORIGIN) {
            return change.describe(null);
        } else if (isPinned(old) != isPinned(change.now())) {
            return isPinned(old) ? "it is no longer pinned" : "it is pinned now";
        }
        return isPinned(old) ? change.describe(null) : "its ref changed";
    }

    private static boolean isPinned(StepFingerprint base) {
        return !base.origin().startsWith(UNPINNED);
    }
}
