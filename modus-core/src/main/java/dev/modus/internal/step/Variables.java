package dev.modus.internal.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lists of environment variables, each written {@code NAME=value}. */
public final class Variables {
    private Variables() {}

    /** The value of a variable; null if it is not set. The last of several entries counts. */
    public static @Nullable String get(List<String> variables, String name) {
        String value = null;
        for (String variable : variables) {
            if (variable.startsWith(name + "=") || variable.equals(name)) {
                value = variable.substring(Math.min(variable.length(), name.length() + 1));
            }
        }
        return value;
    }

    /** Sets a variable. One that is set again keeps its place in the list. */
    public static void put(List<String> variables, String name, String value) {
        String variable = name + "=" + value;
        variables.replaceAll(each -> each.startsWith(name + "=") || each.equals(name) ? variable : each);
        if (!variables.contains(variable)) {
            variables.add(variable);
        }
    }

    /** The variables, and those of the defaults that they do not set. */
    public static List<String> withDefaults(List<String> variables, Map<String, String> defaults) {
        List<String> all = new ArrayList<>(variables);
        defaults.forEach((name, value) -> {
            if (!isSet(variables, name)) {
                put(all, name, value);
            }
        });
        return all;
    }

    public static boolean isSet(List<String> variables, String name) {
        return variables.stream().anyMatch(each -> each.startsWith(name + "="));
    }

    /** Whether a shell can set a variable of that name. It cannot set {@code my.option}, for example. */
    public static boolean isShellName(String name) {
        return name.matches("[A-Za-z_][A-Za-z0-9_]*");
    }
}
