package dev.modus.internal.reasons;

import dev.modus.build.ProgressListener.Outcome;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** What a backend has told of a build so far. Noting it must be cheap, since a build that is all cached does that too. */
final class ObservedBuild {
    private final Map<String, ImageConfig> images = new ConcurrentHashMap<>();
    private final Map<String, String> fetched = new ConcurrentHashMap<>();
    private final List<BuildContext> directories = new CopyOnWriteArrayList<>();
    private final Map<Step, Outcome> outcomes = new ConcurrentHashMap<>();
    private final Set<String> builtAnswers = ConcurrentHashMap.newKeySet();

    void foundImage(Step base, Platform platform, ImageConfig config) {
        images.put(platform + " " + base, config);
    }

    void foundFiles(Step base, FileTree files, String origin) {
        if (base.action() instanceof Git || base.action() instanceof Download) {
            fetched.put(base.toString(), origin);
        } else if (files instanceof BuildContext directory) {
            opened(directory);
        }
    }

    void opened(BuildContext directory) {
        directories.add(directory);
    }

    /** BuildKit may report a step as several tasks, and it counts as cached only if all of them were. */
    void finished(Step step, Outcome outcome) {
        if (outcome == Outcome.CACHED) {
            outcomes.putIfAbsent(step, outcome);
        } else {
            outcomes.put(step, outcome);
        }
    }

    void built(Image answer, Platform platform) {
        builtAnswers.add(platform + " " + answer.literal());
    }

    /** Returns how a step ended. It is null if it has not, and for a step that shares its task with an equal one. */
    @Nullable
    Outcome outcome(Step step) {
        return outcomes.get(step);
    }

    boolean isBuilt(Image answer, Platform platform) {
        return builtAnswers.contains(platform + " " + answer.literal());
    }

    /** Returns a text that changes whenever a base does in a way that later steps can notice, or null if none was told. */
    @Nullable
    String origin(Step base, Platform ofPlan) {
        ImageConfig image = images.get(Objects.requireNonNullElse(base.platform(), ofPlan) + " " + base);
        return image == null
                ? fetched.get(base.toString())
                : List.of(image.diffIds(), image.environment(), image.user(), image.workdir())
                        .toString();
    }

    /**
     * Returns the backend's own view of a directory. That saves listing it again, and shows the files as they were built
     * even if the user has edited them since.
     */
    BuildContext asBuilt(BuildContext fresh) {
        for (BuildContext directory : directories) {
            if (directory.directory().equals(fresh.directory())
                    && directory.ignorePatterns().equals(fresh.ignorePatterns())) {
                return directory;
            }
        }
        return fresh;
    }
}
