package dev.modus.internal.lang.builtin;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A version as people write it. SemVer libraries refuse or misread {@code 22.04}, and leave pre-releases out of ranges.
 *
 * @param numbers the one to three that are written, up to the first wildcard
 */
record Version(List<String> numbers, boolean wildcard, List<String> preRelease) {
    private static final String NUMBER = "(\\d++|[xX*])";
    private static final Pattern FORM = Pattern.compile(
            "[vV]?" + NUMBER + "(?:\\." + NUMBER + ")?(?:\\." + NUMBER + ")?(?:-([\\w.-]++))?(?:\\+[\\w.-]++)?");

    /**
     * Compares two versions. If the second is partial, such as {@code 1.2}, it stands for all versions that start with
     * it.
     */
    static boolean compare(String version, String range, IntPredicate accepts) {
        Version a = parse(version);
        Version b = parse(range);
        if (a == null || b == null || a.wildcard) {
            return false;
        }
        boolean partial = b.numbers.size() < 3 && b.preRelease.isEmpty();
        int order = 0;
        for (int i = 0; order == 0 && i < (partial ? b.numbers.size() : 3); i++) {
            order = compareNumbers(a.number(i), b.number(i));
        }
        // A pre-release of the range's lowest version comes before the range.
        boolean inside = partial
                && (b.numbers.isEmpty()
                        || a.numbers.stream().skip(b.numbers.size()).anyMatch(part -> compareNumbers(part, "0") > 0));
        return accepts.test(order != 0 || inside ? order : comparePreReleases(a.preRelease, b.preRelease));
    }

    /** Orders two versions from old to new. A missing part counts as 0. */
    static int order(Version a, Version b) {
        for (int i = 0; i < 3; i++) {
            int order = compareNumbers(a.number(i), b.number(i));
            if (order != 0) {
                return order;
            }
        }
        return comparePreReleases(a.preRelease, b.preRelease);
    }

    static List<List<String>> parts(Invocation call) {
        Version version = parse(call.get(0));
        return version == null || version.wildcard
                ? Invocation.FAILS
                : call.gives(version.number(0), version.number(1), version.number(2));
    }

    static @Nullable Version parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            return null;
        }
        List<String> numbers = new ArrayList<>();
        boolean wildcard = false;
        for (int group = 1; group <= 3 && form.group(group) != null; group++) {
            if (!isNumber(form.group(group))) {
                wildcard = true;
            } else if (wildcard) {
                return null;
            } else {
                numbers.add(form.group(group));
            }
        }
        List<String> preRelease =
                form.group(4) == null ? List.of() : List.of(form.group(4).split("\\.", -1));
        boolean malformed = preRelease.contains("") || (wildcard && !preRelease.isEmpty());
        return malformed ? null : new Version(numbers, wildcard, preRelease);
    }

    private String number(int position) {
        return position < numbers.size() ? numbers.get(position) : "0";
    }

    private static int comparePreReleases(List<String> first, List<String> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return Boolean.compare(first.isEmpty(), second.isEmpty());
        }
        for (int i = 0; i < Math.min(first.size(), second.size()); i++) {
            String a = first.get(i);
            String b = second.get(i);
            int order = isNumber(a) != isNumber(b)
                    ? Boolean.compare(isNumber(b), isNumber(a))
                    : isNumber(a) ? compareNumbers(a, b) : a.compareTo(b);
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(first.size(), second.size());
    }

    private static int compareNumbers(String a, String b) {
        int width = Math.max(a.length(), b.length());
        return ("0".repeat(width - a.length()) + a).compareTo("0".repeat(width - b.length()) + b);
    }

    private static boolean isNumber(String identifier) {
        return identifier.chars().allMatch(Character::isDigit);
    }
}
