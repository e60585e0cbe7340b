package dev.modus.internal.reasons;

import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.reasons.StepChange.Kind;
import dev.modus.plan.Base;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Compares the steps of an answer with an earlier version of them. Steps may have been added, removed or reordered. */
public final class StepDiff {
    private final List<StepOutline> before;
    private final List<StepFingerprint> steps;
    private final List<StepOutline> now;

    // For each current step, the index of the earlier one that it continues, or -1.
    private final int[] earlier;

    /** The current steps in {@code [from, to)}, and the earlier ones that stood in their place. None has a counterpart. */
    private record Gap(int earlierFrom, int earlierTo, int from, int to) {}

    private StepDiff(List<StepOutline> before, List<StepFingerprint> steps) {
        this.before = before;
        this.steps = steps;
        this.now = steps.stream().map(StepOutline::of).toList();
        this.earlier = new int[steps.size()];
        Arrays.fill(earlier, -1);
    }

    /** Returns the changes in the order of the steps. Both lists have each step after its inputs. */
    public static List<StepChange> between(List<StepOutline> before, List<StepFingerprint> now) {
        StepDiff diff = new StepDiff(before, now);
        diff.pairEqual(step -> String.join(" ", step.action(), step.origin(), step.files()));
        diff.pairEqual(StepOutline::action);
        diff.pairEqual(StepOutline::call);
        diff.pairEdited();
        return diff.changes();
    }

    private void pairEqual(Function<StepOutline, String> key) {
        for (Gap gap : gaps()) {
            List<Alignment.Pair> pairs = Alignment.of(
                    before.subList(gap.earlierFrom, gap.earlierTo).stream()
                            .map(key)
                            .toList(),
                    now.subList(gap.from, gap.to).stream().map(key).toList());
            pairs.forEach(pair -> earlier[gap.from + pair.now()] = gap.earlierFrom + pair.before());
        }
    }

    /**
     * Takes a step for an edit of the one that stood in its place. That is a guess, so it is made only where the kind of
     * step occurs as often in both versions of a gap, and never for a step that has merely moved.
     */
    private void pairEdited() {
        Set<String> moved = movedActions();
        boolean kindsKnown = before.stream().noneMatch(step -> step.kind().isEmpty());
        Function<StepOutline, String> kind = step -> kindsKnown ? step.kind() : "";
        for (Gap gap : gaps()) {
            List<String> old = kinds(before.subList(gap.earlierFrom, gap.earlierTo), kind, moved, "moved away");
            List<String> current = kinds(now.subList(gap.from, gap.to), kind, moved, "moved here");
            for (Alignment.Pair pair : Alignment.of(old, current)) {
                String shared = old.get(pair.before());
                if (Collections.frequency(old, shared) == Collections.frequency(current, shared)) {
                    earlier[gap.from + pair.now()] = gap.earlierFrom + pair.before();
                }
            }
        }
    }

    private static List<String> kinds(
            List<StepOutline> steps, Function<StepOutline, String> kind, Set<String> moved, String unpairable) {
        return steps.stream()
                .map(step -> moved.contains(step.action()) ? unpairable : kind.apply(step))
                .toList();
    }

    /** Returns the actions that lack a counterpart in both versions. */
    private Set<String> movedActions() {
        Set<String> gone = new HashSet<>();
        Set<String> come = new HashSet<>();
        for (Gap gap : gaps()) {
            before.subList(gap.earlierFrom, gap.earlierTo).forEach(step -> gone.add(step.action()));
            now.subList(gap.from, gap.to).forEach(step -> come.add(step.action()));
        }
        gone.retainAll(come);
        return gone;
    }

    private List<Gap> gaps() {
        List<Gap> gaps = new ArrayList<>();
        int earlierFrom = 0;
        int from = 0;
        for (int to = 0; to <= earlier.length; to++) {
            int earlierTo = to < earlier.length ? earlier[to] : before.size();
            if (earlierTo >= 0) {
                if (from < to || earlierFrom < earlierTo) {
                    gaps.add(new Gap(earlierFrom, earlierTo, from, to));
                }
                earlierFrom = earlierTo + 1;
                from = to + 1;
            }
        }
        return gaps;
    }

    private List<StepChange> changes() {
        List<StepChange> changes = new ArrayList<>();
        for (int i = 0; i < earlier.length; i++) {
            if (earlier[i] >= 0) {
                for (Kind kind : differences(
                        before.get(earlier[i]), now.get(i), steps.get(i).step())) {
                    changes.add(new StepChange(kind, steps.get(i), i, earlier[i]));
                }
            }
        }
        Set<String> moved = movedActions();
        gaps().forEach(gap -> addGap(gap, moved, changes));
        changes.sort(Comparator.comparingInt(StepChange::index));
        return changes;
    }

    private static List<Kind> differences(StepOutline old, StepOutline current, Step step) {
        boolean originsKnown =
                !old.origin().equals(StepOutline.UNKNOWN) && !current.origin().equals(StepOutline.UNKNOWN);
        boolean sameOrigin = old.origin().equals(current.origin());
        List<Kind> kinds = new ArrayList<>();
        if (!old.action().equals(current.action())) {
            // Another name for the same image is no change.
            if (!(step.action() instanceof Base
                    && originsKnown
                    && sameOrigin
                    && !old.origin().isEmpty())) {
                kinds.add(
                        old.call().isEmpty()
                                ? Kind.EDITED
                                : old.call().equals(current.call()) ? Kind.OPERATORS : Kind.CALL);
            }
            return kinds;
        }
        if (originsKnown && !sameOrigin) {
            kinds.add(Kind.ORIGIN);
        }
        if (!old.files().equals(current.files())) {
            kinds.add(Kind.FILES);
        }
        if (!old.options().equals(current.options())) {
            kinds.add(Kind.OPTIONS);
        }
        return kinds;
    }

    private void addGap(Gap gap, Set<String> moved, List<StepChange> changes) {
        List<StepOutline> gone = before.subList(gap.earlierFrom, gap.earlierTo).stream()
                .filter(step -> !moved.contains(step.action()))
                .toList();
        Set<String> goneKinds = new HashSet<>();
        gone.forEach(step -> goneKinds.add(step.kind()));
        for (int i = gap.from; i < gap.to; i++) {
            Kind kind = goneKinds.contains("") || goneKinds.contains(now.get(i).kind()) ? Kind.REPLACED : Kind.NEW;
            changes.add(
                    new StepChange(moved.contains(now.get(i).action()) ? Kind.REORDERED : kind, steps.get(i), i, -1));
        }
        if (gap.from == gap.to && gap.to < steps.size()) {
            int next = firstToBuildOn(gap.to);
            changes.add(
                    new StepChange(gone.isEmpty() ? Kind.REORDERED : Kind.AFTER_REMOVED, steps.get(next), next, -1));
        } else if (gap.from == gap.to && !gone.isEmpty()) {
            int last = steps.size() - 1;
            changes.add(new StepChange(Kind.BEFORE_REMOVED, steps.get(last), last, -1));
        }
    }

    /** Finds the step that follows a place in the list. The next one may only be the base of an image that it copies from. */
    private int firstToBuildOn(int place) {
        Set<Step> later = new HashSet<>();
        for (int i = place; i < steps.size(); i++) {
            if (!later.containsAll(steps.get(i).step().inputs())
                    && !(steps.get(i).step().action() instanceof Base)) {
                return i;
            }
            later.add(steps.get(i).step());
        }
        return place;
    }
}
