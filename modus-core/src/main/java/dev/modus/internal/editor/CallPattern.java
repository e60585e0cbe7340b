package dev.modus.internal.editor;

import dev.modus.Program;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.util.Text;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A call with its plain strings kept and every other argument left open, such as {@code flags("debug", _)}.
 *
 * @param given the strings, by position
 */
record CallPattern(String name, int arity, Map<Integer, String> given) {
    static CallPattern of(String name, List<Term> arguments, int arity) {
        Map<Integer, String> given = new HashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            if (arguments.get(i) instanceof Term.Constant constant) {
                given.put(i, constant.value());
            }
        }
        return new CallPattern(name, arity, given);
    }

    /** Whether a head could answer the call. */
    boolean fits(List<Term> head) {
        return head.size() == arity
                && given.entrySet().stream()
                        .allMatch(each -> !(head.get(each.getKey()) instanceof Term.Constant constant)
                                || constant.value().equals(each.getValue()));
    }

    /** Solves the call, and gives all arguments of each answer. A fault or the deadline throws. */
    List<List<String>> answers(Program program, Instant deadline) {
        String goal = IntStream.range(0, arity)
                .mapToObj(i -> given.containsKey(i) ? Text.quote(given.get(i)) : variable(i))
                .collect(Collectors.joining(", ", name + "(", ")"));
        return program.query(goal).deadline(deadline).stream()
                .map(answer -> IntStream.range(0, arity)
                        .mapToObj(i -> answer.getOrDefault(variable(i), given.getOrDefault(i, "")))
                        .toList())
                .toList();
    }

    /** Messages show this name, so it says which argument it is. */
    private static String variable(int position) {
        return "Argument" + (position + 1);
    }
}
