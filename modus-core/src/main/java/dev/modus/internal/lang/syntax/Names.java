package dev.modus.internal.lang.syntax;

/** Checks the spelling of names, and generates names that cannot clash with a user's. */
public final class Names {
    private Names() {}

    static boolean isStart(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    }

    static boolean isPart(char c) {
        return isStart(c) || (c >= '0' && c <= '9') || c == '-';
    }

    /** Whether a file could use the text as the name of a predicate or a variable. */
    public static boolean isValid(String text) {
        return !text.isEmpty() && isStart(text.charAt(0)) && text.chars().allMatch(c -> isPart((char) c));
    }

    /** A variant of the name that clashes with nothing a user wrote. */
    public static String unique(String name, int serial) {
        return name + "#" + serial;
    }

    /** Whether {@link #unique} made the name. */
    public static boolean isGenerated(String name) {
        return name.indexOf('#') >= 0;
    }

    /** The name as the user wrote it. */
    public static String written(String name) {
        return isGenerated(name) ? name.substring(0, name.indexOf('#')) : name;
    }
}
