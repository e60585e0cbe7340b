package dev.modus.internal.reasons;

import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.reasons.RecordedBuild.Progress;
import dev.modus.plan.Plan;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds why one step missed the cache, by comparing it and all that it builds on with earlier builds. */
final class CacheMiss {
    private final Step step;
    private final Set<Step> behind;
    private final Map<String, AnswerSteps> answers;
    private final RecordFolder folder;
    private final String cacheName;

    private record Difference(StepChange change, @Nullable FileChanges files) {}

    /**
     * Prepares the comparison.
     *
     * @param answers those that need the step, by {@link AnswerSteps#key}
     * @param cacheName such as {@code the engine's cache}
     */
    CacheMiss(Step step, Map<String, AnswerSteps> answers, RecordFolder folder, String cacheName) {
        this.step = step;
        this.behind = new HashSet<>(Plan.stepsBehind(List.of(step)));
        this.answers = answers;
        this.folder = folder;
        this.cacheName = cacheName;
    }

    /**
     * Returns the reason, if one can be told.
     *
     * @param builds at least one of the answers, newest first
     * @param surelyMissed false for a step that may have failed before the builder looked into its cache
     */
    Optional<String> reason(List<RecordedBuild> builds, boolean surelyMissed) {
        for (RecordedBuild build : builds) {
            if (progressIn(build) == Progress.BUILT) {
                return surelyMissed ? Optional.of(builtBefore(build)) : Optional.empty();
            }
        }
        Progress last = progressIn(builds.get(0));
        if (last != null) {
            return Optional.of(
                    last == Progress.FAILED ? "it failed in the last build" : "the last build did not finish it");
        }
        return nearest(builds).stream()
                .min(Comparator.comparingInt(this::rank))
                .map(first -> first.change.step().equals(step)
                        ? first.change.describe(first.files)
                        : first.change.describeForLaterStep(first.files));
    }

    /** Returns how far this very step got in a build, or null if the build did not have it. */
    private @Nullable Progress progressIn(RecordedBuild build) {
        String chain = answerOf(build).chain(step);
        for (RecordedBuild.Entry entry : build.steps()) {
            if (entry.chain().equals(chain)) {
                return entry.progress();
            }
        }
        return null;
    }

    /** BuildKit tells neither what a probe printed nor what it fetched, so those may have changed unseen. */
    private String builtBefore(RecordedBuild build) {
        String evicted = "no longer in " + cacheName;
        String orEvicted = ", or the step is " + evicted;
        if (behind.stream().anyMatch(each -> !each.caching().probes().isEmpty())) {
            return "the output of cache_key_from changed" + orEvicted;
        }
        for (StepFingerprint base : answerOf(build).steps()) {
            if (base.origin().equals(StepOutline.UNKNOWN) && behind.contains(base.step())) {
                return StepChange.moved(base.step()) + orEvicted;
            }
        }
        return evicted;
    }

    /**
     * Returns the differences from the newest build. The user may have gone back to an older one since, which left no
     * record. So if an older build differs in only some of the same ways, just those count.
     */
    private List<Difference> nearest(List<RecordedBuild> builds) {
        List<Difference> nearest = differences(builds.get(0));
        Set<String> ways = ways(nearest);
        for (int i = 1; i < builds.size() && ways.size() > 1; i++) {
            List<Difference> older = differences(builds.get(i));
            Set<String> olderWays = ways(older);
            if (!older.isEmpty() && olderWays.size() < ways.size() && ways.containsAll(olderWays)) {
                nearest = older;
                ways = olderWays;
            }
        }
        return nearest;
    }

    private static Set<String> ways(List<Difference> differences) {
        Set<String> ways = new HashSet<>();
        for (Difference each : differences) {
            String way = each.change.step().number() + " " + each.change.kind() + " ";
            List<String> names = each.files == null || each.files.isEmpty() ? List.of("") : each.files.names();
            names.forEach(name -> ways.add(way + name));
        }
        return ways;
    }

    private List<Difference> differences(RecordedBuild build) {
        List<StepOutline> before = build.outlines();
        List<Difference> differences = new ArrayList<>();
        for (StepChange change : StepDiff.between(before, answerOf(build).steps())) {
            if (canCauseMiss(change)) {
                differences.add(new Difference(
                        change,
                        change.kind() == StepChange.Kind.FILES
                                ? folder.changesSince(before.get(change.earlierIndex()), change.now())
                                : null));
            }
        }
        return differences;
    }

    /** A copy does not notice the environment or the shell, unless it expands variables. */
    private boolean canCauseMiss(StepChange change) {
        if (!behind.contains(change.step()) || change.kind() == StepChange.Kind.BEFORE_REMOVED) {
            return false;
        }
        return !(change.step().action() instanceof Setting setting)
                || change.kind() == StepChange.Kind.AFTER_REMOVED
                || change.kind() == StepChange.Kind.FILES
                || setting.kind() == Setting.Kind.WORKDIR
                || setting.kind() == Setting.Kind.USER
                || behind.stream()
                        .filter(later -> later.number() > change.step().number())
                        .flatMap(later -> later.parts().stream())
                        .anyMatch(part -> !part.runs().isEmpty() || part.expand() != null);
    }

    /** A change to the step itself says most, and a step that is merely gone says least. */
    private int rank(Difference difference) {
        if (difference.change.kind() == StepChange.Kind.AFTER_REMOVED) {
            return 2;
        }
        return difference.change.step().equals(step) ? 0 : 1;
    }

    private AnswerSteps answerOf(RecordedBuild build) {
        return Objects.requireNonNull(answers.get(build.answer()));
    }
}
