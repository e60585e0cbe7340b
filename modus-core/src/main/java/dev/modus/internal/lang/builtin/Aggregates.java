package dev.modus.internal.lang.builtin;

import dev.modus.internal.util.Text;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The aggregates over numbers and versions. Each throws an {@link IllegalArgumentException} that names a value of the
 * wrong sort.
 */
public final class Aggregates {
    private Aggregates() {}

    /** Adds the distinct numbers, so {@code "1"} and {@code "1.0"} count once. */
    public static String sum(Collection<String> values) {
        SortedSet<BigDecimal> numbers = new TreeSet<>();
        values.forEach(value -> numbers.add(require(Numbers.operand(value), value, "number")));
        return numbers.stream()
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** The greatest or the least number, as it is written; null if there is none. */
    public static @Nullable String extremeNumber(Collection<String> values, boolean greatest) {
        return extreme(
                values, value -> require(Numbers.parse(value), value, "number"), BigDecimal::compareTo, greatest);
    }

    /** The newest or the oldest version, as it is written; null if there is none. */
    public static @Nullable String extremeVersion(Collection<String> values, boolean newest) {
        return extreme(values, Aggregates::version, Version::order, newest);
    }

    private static <T> @Nullable String extreme(
            Collection<String> values, Function<String, T> parse, Comparator<T> order, boolean last) {
        Comparator<Map.Entry<T, String>> ascending =
                Map.Entry.<T, String>comparingByKey(order).thenComparing(Map.Entry::getValue, Text::compare);
        return values.stream()
                .map(value -> Map.entry(parse.apply(value), value))
                .max(last ? ascending : ascending.reversed())
                .map(Map.Entry::getValue)
                .orElse(null);
    }

    private static Version version(String text) {
        Version version = Version.parse(text);
        return require(version == null || version.wildcard() ? null : version, text, "version");
    }

    private static <T> T require(@Nullable T parsed, String text, String sort) {
        if (parsed == null) {
            throw new IllegalArgumentException(Text.quote(text) + " is no " + sort);
        }
        return parsed;
    }
}
