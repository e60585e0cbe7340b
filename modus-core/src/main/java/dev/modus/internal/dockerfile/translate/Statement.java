package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.Instruction;
import dev.modus.internal.lang.builtin.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One goal in the body of a stage's rule: a step with the operators on it. It stands for {@code
 * source::step(...)::operator(...)::in_env(...)}.
 *
 * @param source what a copy or a mount reads; null for any other step
 * @param parts what a {@code merge} holds, if that is the step
 * @param operators the innermost first. If {@code expand} is among them, the calls before it hold templates.
 * @param arguments the build arguments that a run has in its environment, apart from those among the operators
 * @param instruction what it was translated from
 */
public record Statement(
        @Nullable ImageSource source,
        Call step,
        List<Statement> parts,
        List<Call> operators,
        List<Variable> arguments,
        Instruction instruction) {
    /** A variable of a run's environment. */
    public record Variable(String name, Word value) {
        /** Whether an empty value means that it is not set. */
        public boolean isOptional() {
            return value.isOptional();
        }

        public Call asCall() {
            return Call.onWords(Operation.IN_ENV, Word.of(name), value);
        }
    }

    static Statement of(Call step, Instruction instruction) {
        return of(null, step, List.of(), instruction);
    }

    /** Puts {@code expand} after the calls that need it, and the other operators outside that. */
    static Statement of(@Nullable ImageSource source, Call step, List<Call> operators, Instruction instruction) {
        if (!step.needsExpand() && operators.stream().noneMatch(Call::needsExpand)) {
            return new Statement(source, step, List.of(), List.copyOf(operators), List.of(), instruction);
        }
        List<Call> ordered = new ArrayList<>();
        operators.stream().filter(Call::needsExpand).map(Call::asTemplate).forEach(ordered::add);
        ordered.add(Call.of(Operation.EXPAND));
        operators.stream().filter(operator -> !operator.needsExpand()).forEach(ordered::add);
        return new Statement(source, step.asTemplate(), List.of(), List.copyOf(ordered), List.of(), instruction);
    }

    static Statement merge(List<Statement> parts, Instruction instruction) {
        return new Statement(null, Call.of(Operation.MERGE), List.copyOf(parts), List.of(), List.of(), instruction);
    }

    Statement withArguments(List<Variable> variables) {
        return new Statement(source, step, parts, operators, List.copyOf(variables), instruction);
    }

    /** The images that it reads, those of its parts included. */
    public Stream<ImageSource> sources() {
        return Stream.concat(Stream.ofNullable(source), parts.stream().flatMap(Statement::sources));
    }
}
