package dev.modus.transpile;

import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Folder;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Says where a copy or a mount finds its files: in the build context, or in a stage. */
record Sources(Function<Step, String> names, Function<Step, InferredConfig> known, Consumer<Diagnostic> warnings) {
    /** The stage that holds an image, or null if its files are in the build context. */
    @Nullable
    String stage(@Nullable Step image) {
        return image == null || image.action() instanceof Folder ? null : names.apply(image);
    }

    /** The path of a source in that stage or context. */
    String path(@Nullable Step image, String source, Span place) {
        if (image == null) {
            return source;
        } else if (image.action() instanceof Folder folder) {
            return ImagePaths.clean(folder.path() + ImagePaths.resolve("/", source));
        }
        InferredConfig config = known.apply(image);
        if (VariableMarks.starts(source)
                && !ImagePaths.resolve("/", config.workdir()).equals("/")) {
            throw Quoting.unsupported(
                    place, "a source that starts with a variable, in an image with a working directory");
        } else if (!source.startsWith("/") && !config.runDefaults().knowsWorkdir()) {
            warnings.accept(Diagnostic.warning(
                            place,
                            "only the base image knows the working directory that " + Text.quote(Quoting.shown(source))
                                    + " starts at; / is assumed")
                    .withHelp("give the source image an absolute ::set_workdir, or copy from an absolute path"));
        }
        return ImagePaths.resolve(config.workdir(), source);
    }

    /** The same for {@code COPY --parents}, where {@code /./} stands before the directories that are kept. */
    String pathWithParents(@Nullable Step image, String source, Span place) {
        int pivot = source.indexOf("/./");
        if (image == null) {
            return source;
        } else if (pivot >= 0) {
            return path(image, source.substring(0, pivot + 1), place) + source.substring(pivot);
        }
        return image.action() instanceof Folder folder
                ? folder.path() + "/." + ImagePaths.resolve("/", source)
                : path(image, source, place);
    }
}
