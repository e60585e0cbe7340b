package dev.modus.build;

import java.nio.file.Path;

/** What {@code context(Name)} stands for, as {@code --build-context} gives it. */
public sealed interface ContextSource {
    /** A folder on this machine, under its own {@code .dockerignore}. */
    record Directory(Path path) implements ContextSource {}

    /** An image, as if it were named in a {@code from}. */
    record ImageName(String reference) implements ContextSource {}
}
