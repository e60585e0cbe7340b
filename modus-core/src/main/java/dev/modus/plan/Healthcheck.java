package dev.modus.plan;

import dev.modus.internal.util.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The arguments of {@code set_healthcheck}, as an image config holds them.
 *
 * @param test {@code CMD} and a command, {@code CMD-SHELL} and a script, or {@code NONE}
 * @param numbers by config key ({@code Interval}, {@code Retries}, ...); durations are in nanoseconds
 */
public record Healthcheck(List<String> test, Map<String, Long> numbers) {
    private static final Map<String, String> KEYS = Map.of(
            "interval", "Interval",
            "timeout", "Timeout",
            "start-period", "StartPeriod",
            "start-interval", "StartInterval",
            "retries", "Retries");
    private static final Map<String, Long> NANOS = Map.ofEntries(
            Map.entry("ns", 1L),
            Map.entry("us", 1_000L),
            Map.entry("ms", 1_000_000L),
            Map.entry("s", 1_000_000_000L),
            Map.entry("m", 60_000_000_000L),
            Map.entry("h", 3_600_000_000_000L));
    private static final Pattern DURATION_PART = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,9})?)(ns|us|ms|s|m|h)");

    /**
     * Reads a healthcheck setting. The list is a command, unless it starts with one of Docker's three keywords.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Healthcheck of(Setting setting) {
        List<String> test = new ArrayList<>(setting.values());
        if (test.isEmpty()) {
            test.add("NONE");
        } else if (!List.of("CMD", "CMD-SHELL", "NONE").contains(test.get(0))) {
            test.add(0, "CMD");
        }
        if (test.get(0).equals("NONE") ? test.size() > 1 || !setting.options().isEmpty() : test.size() == 1) {
            throw new IllegalArgumentException("a healthcheck is a command, or [\"NONE\"] with no options");
        } else if (test.get(0).equals("CMD-SHELL") && test.size() > 2) {
            throw new IllegalArgumentException("\"CMD-SHELL\" is followed by one script");
        }
        Map<String, Long> numbers = new LinkedHashMap<>();
        for (String option : setting.options()) {
            String[] parts = option.split("=", 2);
            String key = KEYS.get(parts[0]);
            if (key == null || parts.length < 2) {
                throw new IllegalArgumentException(Text.quote(option) + " is no healthcheck option; they are"
                        + " interval=, timeout=, start-period=, start-interval= and retries=");
            }
            if (numbers.put(key, key.equals("Retries") ? count(parts[1]) : nanos(parts[1])) != null) {
                throw new IllegalArgumentException("the healthcheck option " + parts[0] + " is given twice");
            }
        }
        return new Healthcheck(List.copyOf(test), numbers);
    }

    private static long count(String text) {
        if (!text.matches("\\d{1,9}")) {
            throw new IllegalArgumentException(Text.quote(text) + " is no number of retries");
        }
        return Long.parseLong(text);
    }

    private static long nanos(String text) {
        Matcher part = DURATION_PART.matcher(text);
        BigDecimal total = BigDecimal.ZERO;
        int end = 0;
        while (part.region(end, text.length()).lookingAt()) {
            BigDecimal unit = BigDecimal.valueOf(NANOS.getOrDefault(part.group(2), 0L));
            total = total.add(new BigDecimal(part.group(1)).multiply(unit));
            end = part.end();
        }
        long nanos = total.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
        if (end == 0 || end < text.length() || (nanos > 0 && nanos < 1_000_000)) {
            throw new IllegalArgumentException(
                    Text.quote(text) + " is no duration of a millisecond or more, such as \"30s\" or \"1m30s\"");
        }
        return nanos;
    }
}
