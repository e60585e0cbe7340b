package dev.modus.internal.reasons;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.Store;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.Fingerprints;
import dev.modus.internal.fingerprint.LocalFiles;
import dev.modus.internal.fingerprint.Origins;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.step.GitRefs;
import dev.modus.plan.Git;
import dev.modus.plan.Image;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Layer;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Explains the misses of one build, and records the answers that had one. One thread at a time may use it. */
final class BuildRecorder {
    private static final int MOST_BUILDS_COMPARED = 8;

    /** Asks no server. {@link AnswerSteps} fills in what the builder found. */
    private static final Origins UNASKED = new Origins() {
        @Override
        public String image(ImageReference name, Platform platform) {
            return StepOutline.UNKNOWN;
        }

        @Override
        public String commit(Git source) {
            return GitRefs.isCommit(source.ref()) ? source.ref() : StepOutline.UNKNOWN;
        }
    };

    private final BuildRequest request;
    private final ObservedBuild observed;
    private final boolean embedded;
    private final RecordFolder folder;
    private final BuildHistory history;
    private final LocalFiles files;
    private final Map<Step, Plan> plans = new HashMap<>();
    private final Set<Step> probes = new HashSet<>();
    private final Set<String> listings = new HashSet<>();
    private final Set<String> tried = new HashSet<>();
    private final Map<String, AnswerSteps> answers = new LinkedHashMap<>();
    private final List<AnswerSteps> unlisted = new ArrayList<>();

    BuildRecorder(BuildRequest request, Backend backend, Path cache, ObservedBuild observed) {
        this.request = request;
        this.observed = observed;
        this.embedded = backend.store() instanceof Store.Layout;
        this.folder = new RecordFolder(cache);
        this.history = new BuildHistory(
                folder, request.context().toAbsolutePath().normalize().toUri() + " " + backend.description());
        this.files = new LocalFiles(request, cache, observed::asBuilt);
        for (Plan plan : request.plans()) {
            for (Step step : plan.steps()) {
                plans.put(step, plan);
                probes.addAll(step.caching().probes());
            }
        }
    }

    /**
     * Notes that a step ran or failed, and returns why if it is the first of its chain to do so.
     *
     * @param missed all steps that are known to have run by now
     * @param surelyMissed false for a step that may have failed before the builder looked into its cache
     */
    Optional<String> explain(Step step, Set<Step> missed, boolean surelyMissed) throws InterruptedException {
        Plan plan = plans.get(step);
        // A probe's task cannot be told from that of an equal step.
        if (plan == null || probes.contains(step)) {
            return Optional.empty();
        }
        List<Step> below = layersBelow(step);
        if (below.stream().anyMatch(layer -> missed.contains(layer) && !probes.contains(layer))) {
            return Optional.empty();
        }
        Map<String, AnswerSteps> needing = answersNeeding(step, plan);
        List<RecordedBuild> builds = history.newest(needing.keySet(), MOST_BUILDS_COMPARED);
        if (builds.isEmpty()) {
            return Optional.empty();
        } else if (request.noCache()) {
            return Optional.of("--no-cache was given");
        } else if (step.caching().disabled()) {
            return Optional.of("it has no_cache");
        }
        // A layer with no outcome shares the task of an equal one, which may have run.
        boolean onCached = below.stream().allMatch(layer -> observed.outcome(layer) == Outcome.CACHED);
        return new CacheMiss(step, needing, folder, embedded ? "the store" : "the engine's cache")
                .reason(builds, surelyMissed && onCached);
    }

    /** Returns the last layer of each image that a step builds on, copies from or mounts. */
    static List<Step> layersBelow(Step step) {
        List<Step> layers = new ArrayList<>();
        for (Step input : step.inputs()) {
            Step below = input;
            while (below.action() instanceof Setting) {
                below = Objects.requireNonNull(below.parent());
            }
            if (below.action() instanceof Layer) {
                layers.add(below);
            }
        }
        return layers;
    }

    /** An answer is left out if its files cannot be read, as when one was edited during the build. */
    private Map<String, AnswerSteps> answersNeeding(Step step, Plan plan) throws InterruptedException {
        List<String> keys = new ArrayList<>();
        List<Image> fresh = new ArrayList<>();
        for (Image image : plan.imagesNeeding(step)) {
            String key = AnswerSteps.key(image, plan.platform());
            keys.add(key);
            if (tried.add(key)) {
                fresh.add(image);
            }
        }
        BuildRequest part = request.withPlans(List.of(plan.only(fresh)));
        for (AnswerFingerprint print :
                Fingerprints.of(part, UNASKED, files).answers().values()) {
            AnswerFingerprint.OnPlatform target = print.targets().get(0);
            AnswerSteps steps = new AnswerSteps(target, observed, layerOptions());
            answers.put(AnswerSteps.key(target.image(), plan.platform()), steps);
            unlisted.add(steps);
        }
        return keys.stream()
                .filter(answers::containsKey)
                .distinct()
                .collect(Collectors.toMap(key -> key, answers::get));
    }

    /** Only the embedded builder writes the epoch into the layers that it caches. */
    private String layerOptions() {
        Instant epoch = request.sourceDateEpoch();
        return embedded && epoch != null ? StepOutline.digest(epoch.toString(), 16) : "";
    }

    /** Keeps the listings and the digests of the files that were hashed so far, so that little is left for the end. */
    void saveFiles() {
        for (AnswerSteps answer : unlisted) {
            for (StepFingerprint step : answer.steps()) {
                if (!step.files().digest().isEmpty()) {
                    String key = RecordFolder.listingKey(step.step(), StepOutline.of(step));
                    if (listings.add(key)) {
                        folder.write(key, FileListing.of(step.files()).encode());
                    }
                }
            }
        }
        unlisted.clear();
        files.close();
    }

    /** Makes room for this build's records. */
    void trim() {
        folder.trim();
    }

    /** Records how far the answers got. */
    void save() {
        saveFiles();
        if (!answers.isEmpty()) {
            history.add(answers.values().stream().map(AnswerSteps::record).toList());
        }
    }
}
