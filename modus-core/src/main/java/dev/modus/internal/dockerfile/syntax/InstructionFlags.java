package dev.modus.internal.dockerfile.syntax;

import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The flags of an instruction, such as {@code --from=builder}. Their values have lost their quotes, but are not expanded. */
public final class InstructionFlags {
    private static final Set<String> SWITCHES = Set.of("link", "parents", "keep-git-dir", "unpack");
    private static final Set<String> REPEATABLE = Set.of("mount", "exclude", "device");

    private final Map<String, List<String>> values = new LinkedHashMap<>();

    InstructionFlags() {}

    /** Reads the flags at the start of an instruction's arguments, and returns the arguments after them. */
    String read(Keyword keyword, String arguments, char escape) {
        int at = 0;
        while (arguments.startsWith("--", at)) {
            int end = Words.endOfWord(arguments, at, escape, true);
            String flag = Words.unquoted(arguments.substring(at + 2, end), escape);
            at = Words.skipSpaces(arguments, end);
            if (flag.isEmpty()) {
                break;
            }
            add(keyword, flag);
        }
        return arguments.substring(at);
    }

    private void add(Keyword keyword, String flag) {
        String[] parts = flag.split("=", 2);
        String name = parts[0];
        if (!keyword.flags().contains(name)) {
            String known =
                    keyword.flags().isEmpty() ? "it takes none" : "it takes --" + String.join(", --", keyword.flags());
            throw new IllegalArgumentException(keyword + " has no flag --" + name + "; " + known);
        } else if (values.containsKey(name) && !REPEATABLE.contains(name)) {
            throw new IllegalArgumentException("the flag --" + name + " is given twice");
        } else if (!SWITCHES.contains(name) && parts.length < 2) {
            throw new IllegalArgumentException("the flag --" + name + " needs a value, as in --" + name + "=...");
        }
        String value = parts.length < 2 ? "true" : parts[1];
        if (SWITCHES.contains(name) && !value.matches("(?i)true|false")) {
            throw new IllegalArgumentException(
                    "the flag --" + name + " must be true or false, not " + Text.quote(value));
        }
        values.computeIfAbsent(name, first -> new ArrayList<>()).add(value);
    }

    /** The names of those that are given, in written order. */
    public List<String> names() {
        return List.copyOf(values.keySet());
    }

    /** Each value of a flag that may be repeated. */
    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    /** The value of a flag, which is empty if the flag is not given. */
    public String value(String name) {
        return values.containsKey(name) ? all(name).get(0) : "";
    }

    /** Whether a flag such as {@code --link} is on. */
    public boolean isOn(String name, boolean otherwise) {
        return values.containsKey(name) ? Boolean.parseBoolean(value(name)) : otherwise;
    }
}
