package dev.modus.transpile;

import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes {@code COPY} instructions. */
final class CopyWriter {
    private static final int DIRECTORY_MODE = 0755;
    private static final String STAGED = "/in";

    private final Stages stages;
    private final Function<Step, String> names;
    private final Function<Step, InferredConfig> known;
    private final Consumer<Diagnostic> warnings;

    CopyWriter(
            Stages stages,
            Function<Step, String> names,
            Function<Step, InferredConfig> known,
            Consumer<Diagnostic> warnings) {
        this.stages = stages;
        this.names = names;
        this.known = known;
        this.warnings = warnings;
    }

    /**
     * The instruction for a copy. Newer versions of Docker give the mode of {@code --chmod} to the directories that a copy
     * makes, so that 644 locks everyone out. Where that can happen, the mode is set in a stage of its own.
     */
    String instruction(Step step) {
        Copy copy = (Copy) step.action();
        boolean intoDirectory =
                ImagePaths.resolveDestination("/x", copy.destination()).endsWith("/");
        String cleaned = ImagePaths.clean(copy.destination());
        String destination = intoDirectory && !cleaned.equals("/") ? cleaned + "/" : cleaned;
        Integer mode = copy.mode();
        if (mode == null || mode == DIRECTORY_MODE || Set.of("/", ".").contains(cleaned)) {
            return plain(step, destination, copy.owner());
        }
        String source = ImagePaths.resolve(sourceWorkdir(copy), copy.source());
        if (!ImagePaths.hasWildcard(source)) {
            String staged = STAGED + source.substring(source.lastIndexOf('/'));
            return throughStage(step, staged, staged, destination);
        } else if (intoDirectory) {
            // If nothing matches, the stage is empty, and then nothing matches there either.
            return throughStage(step, STAGED + "/", STAGED + "*", destination);
        }
        warnings.accept(Diagnostic.warning(
                        step.span(),
                        "in a Dockerfile, directories that this copy makes may get the mode of its `::chmod`")
                .withHelp("if the destination is a directory, end it with /"));
        return plain(step, destination, copy.owner());
    }

    private String throughStage(Step step, String staged, String source, String destination) {
        String stage = stages.add(new Stage("scratch").add(plain(step, staged, null)), step.rule() + "-files");
        return "COPY --from=" + stage + " " + chown(((Copy) step.action()).owner(), step)
                + Quoting.paths(List.of(source, destination));
    }

    /** One {@code COPY} of a step's source, with its mode, to this destination and for this owner. */
    String plain(Step step, String destination, @Nullable String owner) {
        Copy copy = (Copy) step.action();
        StringBuilder text = new StringBuilder("COPY ");
        String source = copy.source();
        if (copy.image() != null) {
            InferredConfig image = known.apply(copy.image());
            text.append("--from=").append(names.apply(copy.image())).append(' ');
            source = ImagePaths.resolve(image.workdir(), source);
            if (!copy.source().startsWith("/") && !image.runDefaults().knowsWorkdir()) {
                warnings.accept(Diagnostic.warning(
                                step.span(),
                                "only the base image knows the working directory that " + Text.quote(copy.source())
                                        + " starts at; / is assumed")
                        .withHelp("give the source image an absolute ::set_workdir, or copy from an absolute path"));
            }
        }
        text.append(chown(owner, step));
        text.append(copy.mode() == null ? "" : "--chmod=" + Integer.toOctalString(copy.mode()) + " ");
        return text + Quoting.paths(List.of(source, destination));
    }

    private String sourceWorkdir(Copy copy) {
        return copy.image() == null ? "/" : known.apply(copy.image()).workdir();
    }

    private static String chown(@Nullable String owner, Step step) {
        return owner == null ? "" : "--chown=" + Quoting.inFlag(owner, step.span()) + " ";
    }
}
