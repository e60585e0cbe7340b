package dev.modus.internal.step;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What stands after the name in {@code ${NAME:-default}}. A sign comes before any shorter one that it starts with. */
public enum Modifier {
    DEFAULT_IF_EMPTY(":-"),
    DEFAULT_IF_UNSET("-"),
    ALTERNATIVE_IF_NOT_EMPTY(":+"),
    ALTERNATIVE_IF_SET("+"),
    ERROR_IF_EMPTY(":?"),
    ERROR_IF_UNSET("?"),
    REMOVE_LONGEST_PREFIX("##"),
    REMOVE_PREFIX("#"),
    REMOVE_LONGEST_SUFFIX("%%"),
    REMOVE_SUFFIX("%"),
    REPLACE_ALL("//"),
    REPLACE("/"),
    NONE("");

    private final String sign;

    Modifier(String sign) {
        this.sign = sign;
    }

    public String sign() {
        return sign;
    }

    /** Whether it says what happens when the variable is not set. The word of any other modifier is a pattern. */
    public boolean testsValue() {
        return sign.endsWith("-") || sign.endsWith("+") || sign.endsWith("?");
    }

    public boolean replaces() {
        return sign.startsWith("/");
    }

    /** What the variable stands for, given its value, which is null if it is not set. */
    String apply(String name, @Nullable String value, Supplier<String> word, Supplier<String> replacement) {
        String text = Objects.requireNonNullElse(value, "");
        boolean missing = value == null || (sign.startsWith(":") && text.isEmpty());
        return switch (this) {
            case NONE -> text;
            case DEFAULT_IF_EMPTY, DEFAULT_IF_UNSET -> missing ? word.get() : text;
            case ALTERNATIVE_IF_NOT_EMPTY, ALTERNATIVE_IF_SET -> missing ? "" : word.get();
            case ERROR_IF_EMPTY, ERROR_IF_UNSET -> {
                if (missing) {
                    String state = name + (value == null ? " is not set" : " is empty");
                    throw new IllegalArgumentException(word.get().isEmpty() ? state : state + ": " + word.get());
                }
                yield text;
            }
            case REMOVE_PREFIX -> group(text, regex(word.get(), ".*?") + "(.*)");
            case REMOVE_LONGEST_PREFIX -> group(text, regex(word.get(), ".*") + "(.*)");
            case REMOVE_SUFFIX -> group(text, "(.*)" + regex(word.get(), ".*"));
            case REMOVE_LONGEST_SUFFIX -> group(text, "(.*?)" + regex(word.get(), ".*"));
            case REPLACE, REPLACE_ALL -> replace(text, word.get(), Matcher.quoteReplacement(replacement.get()));
        };
    }

    private String replace(String text, String pattern, String replacement) {
        Matcher matcher = matcher(text, regex(pattern, ".*"));
        // A lone `*` matches the whole text. Java would then match the empty rest too, and Docker does not.
        return this == REPLACE || pattern.matches("\\*+")
                ? matcher.replaceFirst(replacement)
                : matcher.replaceAll(replacement);
    }

    private static String group(String text, String regex) {
        Matcher matcher = matcher(text, regex);
        return matcher.matches() ? matcher.group(1) : text;
    }

    private static Matcher matcher(String text, String regex) {
        return Pattern.compile(regex, Pattern.DOTALL).matcher(text);
    }

    /** A shell pattern, in which only {@code *} and {@code ?} are wildcards, as a regular expression. */
    private static String regex(String pattern, String star) {
        StringBuilder regex = new StringBuilder();
        boolean escaped = false;
        for (int c : pattern.codePoints().toArray()) {
            if (!escaped && (c == '*' || c == '?')) {
                regex.append(c == '*' ? star : ".");
            } else if (escaped || c != '\\') {
                regex.append(Pattern.quote(Character.toString(c)));
            }
            escaped = !escaped && c == '\\';
        }
        return regex.toString();
    }
}
