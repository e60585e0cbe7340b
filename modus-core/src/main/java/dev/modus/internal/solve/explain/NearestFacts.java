package dev.modus.internal.solve.explain;

import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic.Note;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds the facts, or heads of rules, that come closest to a call which none matches. */
final class NearestFacts {
    private static final int MOST_VALUES = 6;
    private static final int MOST_FACTS = 3;

    private record Miss(Rule rule, List<Integer> positions, int distance) {}

    private NearestFacts() {}

    /** Says what is known instead of the failed call. The text follows the word {@code fails} in a message. */
    static List<Note> describe(Predicate predicate, Tuple call, String fails) {
        List<Miss> misses = predicate.rules().stream()
                .map(rule -> miss(rule, call))
                .sorted(Comparator.<Miss>comparingInt(miss -> miss.positions.size())
                        .thenComparingInt(Miss::distance))
                .toList();
        if (misses.isEmpty()) {
            return List.of(
                    new Note(fails + ": its data has no fact with " + Text.count(call.size(), "argument"), null));
        }
        Miss nearest = misses.get(0);
        List<Note> notes = new ArrayList<>();
        if (nearest.positions.size() == 1) {
            int position = nearest.positions.get(0);
            List<String> known = misses.stream()
                    .filter(miss -> miss.positions.equals(nearest.positions))
                    .sorted(Comparator.comparingInt(miss -> miss.rule.order()))
                    .map(miss -> Objects.requireNonNull(miss.rule.head().text(position)))
                    .distinct()
                    .toList();
            String given = Objects.requireNonNull(call.text(position));
            String which = call.size() == 1 ? "" : " in place of " + Text.quote(given);
            notes.add(new Note(fails + "; known" + which + ": " + nearestValues(given, known), null));
        } else {
            notes.add(new Note(fails, null));
        }
        Set<List<Integer>> blamed = new HashSet<>();
        for (Miss miss : misses) {
            if (miss.positions.size() == nearest.positions.size()
                    && blamed.size() < MOST_FACTS
                    && blamed.add(miss.positions)) {
                notes.add(new Note("nearest: " + miss.rule.head().show(predicate.name()), miss.rule.span()));
            }
        }
        return notes;
    }

    /** Picks the few values that are most like the given one, and keeps them in their original order. */
    static String nearestValues(String given, List<String> known) {
        Map<String, Integer> distances = known.stream()
                .collect(Collectors.toMap(Function.identity(), value -> Suggestions.distance(given, value)));
        List<String> nearest = known.stream()
                .sorted(Comparator.comparingInt(value -> distances.getOrDefault(value, 0)))
                .limit(MOST_VALUES)
                .toList();
        String shown = known.stream().filter(nearest::contains).map(Text::quote).collect(Collectors.joining(", "));
        return shown + (known.size() > nearest.size() ? " and " + (known.size() - nearest.size()) + " more" : "");
    }

    private static Miss miss(Rule rule, Tuple call) {
        List<Integer> positions = new ArrayList<>(1);
        int distance = 0;
        for (int i = 0; i < call.size(); i++) {
            String given = call.text(i);
            String known = rule.head().text(i);
            if (given != null && known != null && !given.equals(known)) {
                positions.add(i);
                distance += Suggestions.distance(given, known);
            }
        }
        return new Miss(rule, positions, distance);
    }
}
