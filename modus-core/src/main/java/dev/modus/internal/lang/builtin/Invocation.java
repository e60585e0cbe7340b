package dev.modus.internal.lang.builtin;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call of a {@link Builtin}.
 *
 * @param args null where an argument is not bound
 * @param maxLength the longest string that an answer may hold
 */
public record Invocation(List<@Nullable String> args, Platforms platforms, long maxLength) {
    static final List<List<String>> FAILS = List.of();

    boolean has(int position) {
        return args.get(position) != null;
    }

    /** An argument that the built-in's mode guarantees. */
    String get(int position) {
        return Objects.requireNonNull(args.get(position));
    }

    /** The answer to a call whose arguments are all bound. */
    List<List<String>> holdsIf(boolean condition) {
        return condition ? gives() : FAILS;
    }

    /** Makes one answer from the call's leading arguments, followed by these values. */
    List<List<String>> gives(String... outputs) {
        return List.of(row(outputs));
    }

    List<String> row(String... outputs) {
        List<String> row = new ArrayList<>(args.size());
        for (int i = 0; i < args.size() - outputs.length; i++) {
            row.add(get(i));
        }
        row.addAll(List.of(outputs));
        return row;
    }
}
