package dev.modus.internal.step;

import java.util.List;

/** Lists of environment variables, each written {@code NAME=value}. */
public final class Variables {
    private Variables() {}

    /** Sets a variable. One that is set again keeps its place in the list. */
    public static void put(List<String> variables, String name, String value) {
        String variable = name + "=" + value;
        variables.replaceAll(each -> each.startsWith(name + "=") || each.equals(name) ? variable : each);
        if (!variables.contains(variable)) {
            variables.add(variable);
        }
    }
}
