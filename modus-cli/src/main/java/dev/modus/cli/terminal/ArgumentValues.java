package dev.modus.cli.terminal;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The values that one argument of a rule takes in a build. They decide which part of a long value is worth showing. */
final class ArgumentValues {
    // A dot counts as a letter, so that a version such as 3.12 stays whole.
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}.]+");

    private final Set<String> values = new HashSet<>();
    private final Map<String, Set<String>> valuesWithWord = new HashMap<>();

    void add(String value) {
        if (values.add(value)) {
            WORD.matcher(value)
                    .results()
                    .forEach(word -> valuesWithWord
                            .computeIfAbsent(word.group(), first -> new HashSet<>())
                            .add(value));
        }
    }

    boolean vary() {
        return values.size() > 1;
    }

    /**
     * Shortens a value to the words that tell it from the others. Among {@code example.com/debian:bookworm-slim} and
     * {@code example.com/debian:trixie-slim}, the first becomes {@code ..bookworm..}.
     */
    String abbreviate(String value, int width) {
        if (Humanize.width(value) <= width) {
            return value;
        }
        List<MatchResult> rarestFirst = WORD.matcher(value)
                .results()
                .sorted(Comparator.comparingInt(word -> valuesWith(word).size()))
                .toList();
        Set<MatchResult> telling = new TreeSet<>(Comparator.comparingInt(MatchResult::start));
        Set<String> alike = values;
        for (MatchResult word : rarestFirst) {
            Set<String> fewer = new HashSet<>(valuesWith(word));
            fewer.retainAll(alike);
            if (fewer.size() < alike.size()) {
                telling.add(word);
                alike = fewer;
            }
            if (alike.size() == 1) {
                return joined(value, telling, width);
            }
        }
        return Humanize.clipMiddle(value, width);
    }

    private Set<String> valuesWith(MatchResult word) {
        return valuesWithWord.getOrDefault(word.group(), Set.of());
    }

    private static String joined(String value, Set<MatchResult> words, int width) {
        StringBuilder text = new StringBuilder();
        int end = 0;
        for (MatchResult word : words) {
            text.append(word.start() - end > 2 ? ".." : value.substring(end, word.start()));
            text.append(Humanize.clipMiddle(word.group(), width));
            end = word.end();
        }
        return text + (end < value.length() ? ".." : "");
    }
}
