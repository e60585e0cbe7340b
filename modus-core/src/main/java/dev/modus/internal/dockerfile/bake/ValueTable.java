package dev.modus.internal.dockerfile.bake;

import dev.modus.internal.lang.builtin.FreshNames;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values in which the targets of one rule differ, with a row for each target. A value gets no column if the others
 * spell it: with a column for "3.12" and "3.13", the tags "app:3.12" and "app:3.13" are {@code f"app:${Python}"}.
 */
final class ValueTable {
    static final String NAME = "Name";
    static final String TAG = "Tag";

    private final FreshNames variables = FreshNames.ofVariables(Set.of(NAME, TAG));
    private final Map<String, List<String>> columns = new LinkedHashMap<>();
    private final int rows;

    ValueTable(List<String> names) {
        this.rows = names.size();
        columns.put(NAME, names);
    }

    /** The term for a prefix and each row's value. If that takes a new column, it is named after the hint. */
    String term(String prefix, List<String> values, String hint) {
        List<String> texts = values.stream().map(value -> prefix + value).toList();
        String term = spell(texts, prefix.length());
        if (term != null) {
            return term;
        }
        String variable = variables.takeVariable(hint);
        columns.put(variable, values);
        return prefix.isEmpty() ? variable : "f\"" + escape(prefix) + "${" + variable + "}\"";
    }

    /** The term that gives each row's text from the present columns, whose first characters are plain; null if none is found. */
    @Nullable
    String spell(List<String> texts, int plainStart) {
        String first = texts.get(0);
        if (texts.stream().allMatch(first::equals)) {
            return Text.quote(first);
        }
        StringBuilder term = new StringBuilder();
        int plain = 0;
        int[] at = IntStream.range(0, rows).map(row -> plainStart).toArray();
        while (IntStream.range(0, rows).anyMatch(row -> at[row] < texts.get(row).length())) {
            Map.Entry<String, List<String>> column = columnAt(texts, at);
            if (column != null) {
                term.append(escape(first.substring(plain, at[0])))
                        .append("${")
                        .append(column.getKey())
                        .append('}');
                IntStream.range(0, rows)
                        .forEach(row -> at[row] += column.getValue().get(row).length());
                plain = at[0];
            } else if (IntStream.range(0, rows)
                    .allMatch(row -> texts.get(row).regionMatches(at[row], first, at[0], 1))) {
                IntStream.range(0, rows).forEach(row -> at[row]++);
            } else {
                return null;
            }
        }
        String text = term + escape(first.substring(plain));
        return text.matches("\\$\\{\\w+}") ? text.substring(2, text.length() - 1) : "f\"" + text + '"';
    }

    /** The longest column that every text goes on with. */
    private Map.@Nullable Entry<String, List<String>> columnAt(List<String> texts, int[] at) {
        return columns.entrySet().stream()
                .filter(column -> IntStream.range(0, rows)
                        .allMatch(row ->
                                texts.get(row).startsWith(column.getValue().get(row), at[row])))
                .max(Comparator.comparingInt(column -> column.getValue().get(0).length()))
                .orElse(null);
    }

    private static String escape(String text) {
        String quoted = Text.quote(text);
        return quoted.substring(1, quoted.length() - 1).replace("${", "\\${");
    }

    /** The goal that reads a row. */
    String goal(String predicate) {
        return columns.keySet().stream().collect(Collectors.joining(", ", predicate + "(", ")"));
    }

    String fact(String predicate, int row) {
        List<String> values = new ArrayList<>();
        columns.values().forEach(column -> values.add(column.get(row)));
        return Text.literal(predicate, values) + ".\n";
    }
}
