package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A stage as the body of a rule: an image, and the statements on it.
 *
 * @param hidingBase the parameters with no default that it expands. Docker would look for each in the base image.
 */
public record TranslatedStage(BuildStage stage, ImageSource base, List<Statement> statements, Set<String> hidingBase) {
    /** The stages that it starts from, copies from or mounts. They all stand before it. */
    public List<BuildStage> dependencies() {
        return Stream.concat(Stream.of(base), statements.stream().flatMap(Statement::sources))
                .flatMap(source -> source.stages().stream())
                .toList();
    }
}
