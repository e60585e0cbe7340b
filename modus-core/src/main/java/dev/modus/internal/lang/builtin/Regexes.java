package dev.modus.internal.lang.builtin;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.modus.internal.util.Text;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Matches with RE2, whose time is linear in the text. It keeps the patterns of one program. */
final class Regexes {
    private static final int MOST_KEPT = 256;
    // RE2 has this limit on repeats, but RE2/J does not. It unrolls repeats, so ((a{999}){999}){999} would fill the
    // heap.
    private static final long MOST_REPEATS = 1000;

    private final Map<String, Pattern> compiled = new ConcurrentHashMap<>();

    boolean matches(String text, String regex) {
        if (compiled.size() > MOST_KEPT) {
            compiled.clear();
        }
        return compiled.computeIfAbsent(regex, Regexes::compile).matches(text);
    }

    private static Pattern compile(String regex) {
        if (repeatsTooOften(regex)) {
            throw new IllegalArgumentException(
                    "the nested counts of " + Text.quote(regex) + " multiply to more than " + MOST_REPEATS);
        }
        try {
            return Pattern.compile(regex);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    Text.quote(regex) + " is no regular expression in RE2's syntax: " + e.getDescription(), e);
        }
    }

    private static boolean repeatsTooOften(String regex) {
        // These track the largest product of nested repeat counts, for each open group and for the item just read.
        Deque<Long> enclosing = new ArrayDeque<>();
        long group = 1;
        long item = 1;
        for (int i = 0; i < regex.length() && group <= MOST_REPEATS; i++) {
            char c = regex.charAt(i);
            int close = c == '{' ? regex.indexOf('}', i) : -1;
            if (close > 0 && regex.substring(i + 1, close).matches("\\d{1,4}(,\\d{0,4})?")) {
                String[] bounds = regex.substring(i + 1, close).split(",", 0);
                item *= Math.max(1, Long.parseLong(bounds[bounds.length - 1]));
                i = close;
            } else if (c == '(') {
                enclosing.push(group);
                group = 1;
                item = 1;
            } else if (c == ')' && !enclosing.isEmpty()) {
                item = group;
                group = enclosing.pop();
            } else {
                item = 1;
                i = c == '[' ? endOfClass(regex, i) : c == '\\' ? endOfEscape(regex, i) : i;
            }
            group = Math.max(group, item);
        }
        return group > MOST_REPEATS;
    }

    /** The position of the bracket that closes a character class. Parentheses and braces inside one are plain text. */
    private static int endOfClass(String regex, int open) {
        int first = regex.startsWith("^", open + 1) ? open + 2 : open + 1;
        int i = first;
        for (; i < regex.length() && (i == first || regex.charAt(i) != ']'); i++) {
            if (regex.startsWith("[:", i)) {
                i = Math.max(i, regex.indexOf(":]", i + 2) + 1);
            } else if (regex.charAt(i) == '\\') {
                i++;
            }
        }
        return i;
    }

    /** The position of an escape's last character. The braces of a hexadecimal code point hold no count. */
    private static int endOfEscape(String regex, int backslash) {
        String closer = regex.startsWith("Q", backslash + 1) ? "\\E" : regex.startsWith("x{", backslash + 1) ? "}" : "";
        int close = regex.indexOf(closer, backslash + 2);
        return close < 0 ? regex.length() : close + closer.length() - 1;
    }
}
