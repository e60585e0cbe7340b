package dev.modus;

import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.builtin.Invocation;
import dev.modus.internal.lang.builtin.OpenStreams;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A logic predicate written in Java, for {@link Program#withPredicate}.
 *
 * <p>A mode has a character for each argument: {@code +} for an input, which the goal waits for, and {@code -} for an
 * output, which it binds or checks. The code gets the inputs in order. It gives the outputs of an answer as a row, in
 * any form that {@link Program#withFacts} takes. Register a name again to give it another mode.
 *
 * <p>The code may be called several times with the same inputs, from any thread that runs a query, and must give the
 * same answers each time. What it throws ends the query with an error at the goal.
 */
public final class JavaPredicate {
    private final String name;
    private final String mode;
    private final boolean many;
    private final Function<List<String>, Stream<?>> code;

    private JavaPredicate(String name, String mode, boolean many, Function<List<String>, Stream<?>> code) {
        JavaValues.requireName(name);
        if (!mode.matches("[+-]{0,63}")) {
            throw new IllegalArgumentException(Text.quote(mode) + " is no mode; write one like \"++-\"");
        }
        this.name = name;
        this.mode = mode;
        this.many = many;
        this.code = code;
    }

    /** A predicate that waits for all its arguments, and then holds or not. */
    public static JavaPredicate test(String name, int arity, Predicate<List<String>> holds) {
        return new JavaPredicate(
                name, "+".repeat(arity), false, inputs -> holds.test(inputs) ? Stream.of(List.of()) : Stream.empty());
    }

    /** A predicate with at most one answer for given inputs. */
    public static JavaPredicate function(String name, String mode, Function<List<String>, Optional<?>> outputs) {
        return new JavaPredicate(name, mode, false, inputs -> outputs.apply(inputs).stream());
    }

    /** A predicate with any number of answers for given inputs. Each stream is closed by the time the query ends. */
    public static JavaPredicate relation(String name, String mode, Function<List<String>, Stream<?>> outputs) {
        return new JavaPredicate(name, mode, true, outputs);
    }

    static List<Builtin> asBuiltins(List<JavaPredicate> predicates, List<Builtin> standard) {
        Map<String, List<JavaPredicate>> bySignature = new LinkedHashMap<>();
        for (JavaPredicate predicate : predicates) {
            if (Operation.isReservedStep(predicate.name)
                    || standard.stream()
                            .anyMatch(builtin ->
                                    builtin.isReserved() && builtin.word().equals(predicate.name))) {
                throw new IllegalArgumentException("`" + predicate.name + "` is a built-in and cannot be defined");
            }
            bySignature
                    .computeIfAbsent(predicate.name + "/" + predicate.mode.length(), first -> new ArrayList<>())
                    .add(predicate);
        }
        return bySignature.values().stream().map(JavaPredicate::asBuiltin).toList();
    }

    private static Builtin asBuiltin(List<JavaPredicate> modes) {
        JavaPredicate first = modes.get(0);
        return new Builtin(
                first.name,
                first.mode
                        .chars()
                        .mapToObj(sign -> sign == '+' ? "Input" : "Output")
                        .toList(),
                modes.stream()
                        .map(each -> each.inputPositions()
                                .mapToLong(position -> 1L << position)
                                .sum())
                        .toList(),
                modes.stream().anyMatch(each -> each.many),
                true,
                call -> () -> modes.stream()
                        .filter(each -> each.inputPositions()
                                .allMatch(position -> call.args().get(position) != null))
                        .findFirst()
                        .orElseThrow()
                        .answers(call));
    }

    private IntStream inputPositions() {
        return IntStream.range(0, mode.length()).filter(position -> mode.charAt(position) == '+');
    }

    private Iterator<List<String>> answers(Invocation call) {
        List<String> inputs = inputPositions()
                .mapToObj(position -> Objects.requireNonNull(call.args().get(position)))
                .toList();
        Stream<List<String>> answers = code.apply(inputs).map(answer -> interleave(inputs, JavaValues.row(answer)));
        // Only a relation's stream is the caller's own and needs closing. Keeping the others would cost memory for each
        // call.
        return many ? OpenStreams.current().read(answers) : answers.iterator();
    }

    private List<String> interleave(List<String> inputs, List<String> outputs) {
        if (inputs.size() + outputs.size() != mode.length()) {
            throw new IllegalArgumentException(
                    "it gave " + Text.count(outputs.size(), "output") + " for the mode " + mode);
        }
        Iterator<String> in = inputs.iterator();
        Iterator<String> out = outputs.iterator();
        return mode.chars().mapToObj(sign -> (sign == '+' ? in : out).next()).toList();
    }
}
