package dev.modus.e2e.generated;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Compares outcomes, counts the verdicts for each builder, and keeps a report of each fault. */
public final class Tally {
    private enum Verdict {
        EQUAL,
        BOTH_REFUSE,
        /** The outcomes differ for a known reason. These are counted by reason. */
        EXCUSED,
        /** Only the reference was built. */
        REFUSED,
        /** Only the reference was refused. */
        ACCEPTED,
        DIFFERENT,
        /** The recipe took the rest of its batch down with it. */
        STOPPED
    }

    private static final Set<Verdict> WRONG = Set.of(Verdict.ACCEPTED, Verdict.DIFFERENT, Verdict.STOPPED);
    private static final int MOST_LINES = 14;

    private final Map<String, Map<String, Integer>> counts = new TreeMap<>();
    /** The builders that have each fault. */
    private final Map<String, List<String>> faults = new LinkedHashMap<>();

    /** A recipe with no merge must give what Docker gives, be that an image or a refusal. */
    public void againstDocker(String builder, String name, Recipe recipe, Outcome docker, Outcome ours) {
        Outcome expected = docker.isBuilt() ? Outcome.built(recipe.expected(docker.image())) : docker;
        Verdict verdict = count(builder, expected, ours);
        if (verdict == Verdict.REFUSED || WRONG.contains(verdict)) {
            String source = recipe.modusfile() + "\n" + recipe.dockerfile().indent(4);
            report(builder, name + " is " + verdict + " against Docker\n" + source, expected, ours);
        }
    }

    /** A merge must give what its steps give unmerged, or be refused. */
    public void againstUnmerged(String builder, String name, Recipe recipe, Outcome unmerged, Outcome merged) {
        Verdict verdict = count(builder + ", merged", unmerged, merged);
        if (WRONG.contains(verdict)) {
            report(
                    builder,
                    name + " is " + verdict + " against its steps\n" + recipe.modusfile() + "\n",
                    unmerged,
                    merged);
        }
    }

    private Verdict count(String row, Outcome expected, Outcome actual) {
        Verdict verdict = verdict(expected, actual);
        String column = verdict == Verdict.EXCUSED
                ? verdict + " (" + Objects.requireNonNullElse(actual.excuse(), expected.excuse()) + ")"
                : verdict.toString();
        counts.computeIfAbsent(row, key -> new TreeMap<>()).merge(column, 1, Integer::sum);
        return verdict;
    }

    private static Verdict verdict(Outcome expected, Outcome actual) {
        if (actual.stopsOthers()) {
            return Verdict.STOPPED;
        } else if (!expected.isBuilt() && !actual.isBuilt()) {
            return Verdict.BOTH_REFUSE;
        } else if (expected.isBuilt() && expected.image().equals(actual.image())) {
            return Verdict.EQUAL;
        } else if (Excuses.cover(expected, actual)) {
            return Verdict.EXCUSED;
        }
        return !actual.isBuilt() ? Verdict.REFUSED : !expected.isBuilt() ? Verdict.ACCEPTED : Verdict.DIFFERENT;
    }

    private void report(String builder, String heading, Outcome expected, Outcome actual) {
        List<String> lines = expected.isBuilt() && actual.isBuilt()
                ? expected.image().differences(actual.image())
                : List.of(actual.isBuilt() ? "- " + expected.refusal() : "+ " + actual.refusal());
        String shown = String.join("\n", lines.subList(0, Math.min(MOST_LINES, lines.size())))
                + (lines.size() > MOST_LINES ? "\n... and " + (lines.size() - MOST_LINES) + " more lines" : "");
        faults.computeIfAbsent(heading + shown, key -> new ArrayList<>()).add(builder);
    }

    public List<String> faults() {
        return faults.entrySet().stream()
                .map(fault -> "=== On " + String.join(", ", fault.getValue()) + ": " + fault.getKey() + "\n")
                .toList();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        counts.forEach((row, verdicts) -> text.append("%-20s %s\n".formatted(row, verdicts)));
        return text.toString();
    }
}
