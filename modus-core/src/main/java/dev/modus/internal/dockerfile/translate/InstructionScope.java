package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.Instruction;
import dev.modus.internal.dockerfile.syntax.InstructionFlags;
import dev.modus.internal.step.TemplateParser;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * An instruction, with what its words mean at its place in the file.
 *
 * @param images finds what {@code --from} names. Its second argument says whether a number names a stage.
 */
record InstructionScope(
        Instruction instruction,
        StageVariables variables,
        char escape,
        BiFunction<String, Boolean, ImageSource> images,
        Consumer<String> warnings) {
    List<String> words() {
        return instruction.words();
    }

    InstructionFlags flags() {
        return instruction.flags();
    }

    /** What a word of the instruction stands for, without its quotes. */
    Word expand(String word) {
        return variables.expand(TemplateParser.inWord(word, escape));
    }

    /** See {@link StageVariables#beforeBuild}. */
    Word beforeBuild(Word word, String place) {
        return variables.beforeBuild(word, place, warnings);
    }

    Statement statement(Call step) {
        return Statement.of(step, instruction);
    }
}
