package dev.modus.internal.dockerfile.syntax;

import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A whole Dockerfile.
 *
 * @param escape the character that continues lines and escapes others: a backslash or a backtick
 * @param globalArguments the {@code ARG} instructions before the first stage
 * @param stages at least one
 * @param lastComments the comments after the last instruction, as in {@link LogicalLine#comments()}
 */
public record ParsedDockerfile(
        Source source,
        char escape,
        List<Instruction> globalArguments,
        List<BuildStage> stages,
        List<String> lastComments) {
    /**
     * The stage that {@code --target} chooses, which is the last one if no name is given.
     *
     * @param place where the name was given
     */
    public BuildStage target(@Nullable String name, @Nullable Span place) {
        if (name == null || name.isEmpty()) {
            return stages.get(stages.size() - 1);
        }
        List<String> names =
                stages.stream().map(BuildStage::name).filter(Objects::nonNull).toList();
        return stages.stream()
                .filter(stage -> name.equalsIgnoreCase(stage.name()))
                .reduce((first, second) -> second)
                .orElseThrow(() ->
                        new ModusException(Diagnostic.error(place, source.name() + " has no stage " + Text.quote(name))
                                .withNote(
                                        names.isEmpty()
                                                ? "none of its stages has a name"
                                                : "its stages are " + String.join(", ", names))
                                .withHelp(Suggestions.didYouMean(name, names))));
    }

    /** The first {@code ARG} that declares each name, in written order. */
    public Map<String, Instruction> declarations() {
        Map<String, Instruction> first = new LinkedHashMap<>();
        Stream.concat(globalArguments.stream(), stages.stream().flatMap(stage -> stage.instructions().stream()))
                .filter(instruction -> instruction.keyword() == Keyword.ARG)
                .forEach(arg -> arg.words().forEach(word -> first.putIfAbsent(word.split("=", 2)[0], arg)));
        return first;
    }
}
