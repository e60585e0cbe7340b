package dev.modus.builtin;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.modus.source.Text;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Matches with RE2, whose time is linear in the text. */
final class Regexes {
    private static final int MOST_CACHED = 256;
    private static final long MOST_REPEATS = 1_000_000;
    private static final Pattern COUNTED_GROUP = Pattern.compile("[)}]\\{(?:\\d*,)?(\\d{1,4}),?\\}");
    private static final Map<String, Pattern> COMPILED = new ConcurrentHashMap<>();

    private Regexes() {}

    static boolean matches(String text, String regex) {
        if (COMPILED.size() > MOST_CACHED) {
            COMPILED.clear();
        }
        return COMPILED.computeIfAbsent(regex, Regexes::compile).matches(text);
    }

    private static Pattern compile(String regex) {
        // RE2/J unrolls counted repeats without a bound, so ((a{999}){999}){999} would fill the heap.
        long repeats = 1000;
        for (var group = COUNTED_GROUP.matcher(regex); group.find() && repeats <= MOST_REPEATS; ) {
            repeats *= Math.max(1, Long.parseLong(group.group(1)));
        }
        if (repeats > MOST_REPEATS) {
            throw new IllegalArgumentException(
                    "the counts on the groups of " + Text.quote(regex) + " multiply to more than 1000");
        }
        try {
            return Pattern.compile(regex);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    Text.quote(regex) + " is no regular expression in RE2's syntax: " + e.getDescription(), e);
        }
    }
}
