package dev.modus.internal.dockerfile.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A {@code FROM} and the instructions after it. Each is a stage of its own, however like another it is. */
public final class BuildStage {
    private final int index;
    private final Instruction from;
    private final List<Instruction> instructions;

    BuildStage(int index, Instruction from, List<Instruction> instructions) {
        this.index = index;
        this.from = from;
        this.instructions = List.copyOf(instructions);
    }

    /** Its place in the file, counted from 0. */
    public int index() {
        return index;
    }

    /** The name after {@code AS}, in lower case. */
    public @Nullable String name() {
        return from.words().size() == 3 ? from.words().get(2).toLowerCase(Locale.ROOT) : null;
    }

    public Instruction from() {
        return from;
    }

    public List<Instruction> instructions() {
        return instructions;
    }

    /** Its name, or else what Docker calls it, such as {@code stage-2}. */
    @Override
    public String toString() {
        return Objects.requireNonNullElse(name(), "stage-" + index);
    }
}
