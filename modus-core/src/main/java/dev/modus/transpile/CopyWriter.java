package dev.modus.transpile;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Access;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Download;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code COPY} and {@code ADD}. Newer versions of Docker give an octal {@code --chmod} to the directories that a
 * copy makes, so that 644 locks everyone out. Where that can happen, the mode is set in a stage of its own.
 */
record CopyWriter(Stages stages, Sources sources, Syntax syntax, Consumer<Diagnostic> warnings) {
    private static final int DIRECTORY_MODE = 0755;
    private static final String STAGED = "/in";

    /** The instruction for a copy. */
    String instruction(Step step) {
        Copy copy = (Copy) step.action();
        boolean intoDirectory = ImagePaths.namesDirectory(copy.destination());
        String cleaned = ImagePaths.clean(copy.destination());
        String destination = intoDirectory && !cleaned.equals("/") ? cleaned + "/" : cleaned;
        if (!spoilsDirectories(copy.access()) || Set.of("/", ".").contains(cleaned)) {
            return plain(step, destination, copy.owner());
        }
        String source = ImagePaths.resolve("/", sources.path(copy.image(), copy.source(), step.span()));
        // A stage of its own has no variables, and would lose the owners of an archive's files.
        boolean canStage = copy.sources().stream().noneMatch(VariableMarks::isIn)
                && !copy.options().unpack();
        if (canStage && copy.sources().size() == 1 && !copy.options().parents() && !ImagePaths.hasWildcard(source)) {
            String staged = STAGED + source.substring(source.lastIndexOf('/'));
            return throughStage(step, staged, staged, destination);
        } else if (canStage && intoDirectory) {
            // If nothing matches, the stage is empty, and then nothing matches there either.
            return throughStage(step, STAGED + "/", STAGED + "*", destination);
        }
        Diagnostic warning = modeWarning(step.span());
        warnings.accept(canStage ? warning.withHelp("if the destination is a directory, end it with /") : warning);
        return plain(step, destination, copy.owner());
    }

    /** One instruction for a step's sources, with its mode and options, to this destination and for this owner. */
    String plain(Step step, String destination, @Nullable String owner) {
        Copy copy = (Copy) step.action();
        Span place = step.span();
        String flags = flags(new Access(owner, copy.access().mode()), place) + flags(copy.options(), place);
        List<String> paths = new ArrayList<>();
        for (String source : copy.sources()) {
            paths.add(
                    copy.options().parents()
                            ? sources.pathWithParents(copy.image(), source, place)
                            : sources.path(copy.image(), source, place));
        }
        String from = sources.stage(copy.image());
        if (copy.options().unpack()) {
            return unpack(copy, flags, from, paths, destination, place);
        }
        paths.add(destination);
        return "COPY " + (from == null ? "" : "--from=" + from + " ") + flags + Quoting.paths(paths);
    }

    /** Adds the instruction for a {@code write} to a stage. */
    Stage write(Stage stage, Step step) {
        Write write = (Write) step.action();
        if (!spoilsDirectories(write.access())) {
            return write(stage, write.text(), write.path(), write.access(), step.span());
        } else if (VariableMarks.isIn(write.text())) {
            warnings.accept(modeWarning(step.span()));
            return write(stage, write.text(), write.path(), write.access(), step.span());
        }
        Access mode = new Access(null, write.access().mode());
        String files = stages.add(
                write(new Stage("scratch"), write.text(), STAGED, mode, step.span()), step.rule() + "-files");
        return stage.add(fromStage(files, write.access().owner(), STAGED, write.path(), step.span()));
    }

    /** Adds an instruction that writes a text to a file. */
    Stage write(Stage stage, String text, String path, Access access, Span place) {
        HeredocText heredoc = HeredocText.of(text, "EOF", place);
        syntax.need(Syntax.Addition.HEREDOC, place);
        // A here-document cannot stand in the JSON form, and Docker cuts the plain form at every space.
        if (Quoting.shown(path).matches("(?s).*[\\s<].*")) {
            if (VariableMarks.isIn(text)) {
                throw Quoting.unsupported(place, "an expanded text for a path with a space or `<` in it");
            }
            Stage alone = write(new Stage("scratch"), text, STAGED, new Access(null, access.mode()), place);
            return stage.add(fromStage(stages.add(alone, "text"), access.owner(), STAGED, path, place));
        }
        return stage.add("COPY " + flags(access, place) + heredoc.opening() + " " + Quoting.word(path, place), heredoc);
    }

    /** {@code ADD} has no {@code --from}, so the archive must be in the context or at an address. */
    private String unpack(
            Copy copy, String flags, @Nullable String from, List<String> paths, String destination, Span place) {
        if (copy.options().parents()) {
            throw Quoting.unsupported(place, "`::parents` on `unpack`");
        } else if (copy.owner() != null) {
            syntax.need(Syntax.Addition.UNPACK_OWNER, place);
        }
        if (from == null) {
            List<String> words = new ArrayList<>();
            // Docker would take a name such as git@host:a for an address.
            paths.forEach(path -> words.add(path.contains(":") ? "./" + path : path));
            words.add(destination);
            return "ADD " + flags + Quoting.paths(words);
        } else if (copy.image() != null
                && copy.image().action() instanceof Download download
                && (paths.equals(List.of("/" + download.fileName())) || paths.equals(List.of("/*")))) {
            syntax.need(Syntax.Addition.UNPACK_DOWNLOAD, place);
            return "ADD --unpack=true " + BaseWriter.checksumFlag(download) + flags
                    + Quoting.paths(List.of(download.url(), destination));
        }
        throw Quoting.unsupported(place, "`::unpack` from an image");
    }

    private String throughStage(Step step, String staged, String source, String destination) {
        String stage = stages.add(new Stage("scratch").add(plain(step, staged, null)), step.rule() + "-files");
        return fromStage(stage, ((Copy) step.action()).owner(), source, destination, step.span());
    }

    private String fromStage(String stage, @Nullable String owner, String source, String destination, Span place) {
        return "COPY --from=" + stage + " " + flags(new Access(owner, null), place)
                + Quoting.paths(List.of(source, destination));
    }

    private String flags(Access access, Span place) {
        if (access.symbolicMode() != null) {
            syntax.need(Syntax.Addition.SYMBOLIC_MODE, place);
        }
        return (access.owner() == null ? "" : "--chown=" + Quoting.inFlag(access.owner(), place) + " ")
                + (access.mode() == null ? "" : "--chmod=" + access.mode() + " ");
    }

    private String flags(CopyOptions options, Span place) {
        StringBuilder flags = new StringBuilder();
        for (String pattern : options.excludes()) {
            syntax.need(Syntax.Addition.EXCLUDE, place);
            flags.append("--exclude=").append(Quoting.pattern(pattern, place)).append(' ');
        }
        if (options.parents()) {
            syntax.need(Syntax.Addition.PARENTS, place);
            flags.append("--parents ");
        }
        if (options.link()) {
            syntax.need(Syntax.Addition.LINK, place);
            flags.append("--link ");
        }
        return flags.toString();
    }

    private static boolean spoilsDirectories(Access access) {
        Integer mode = access.octalMode();
        return mode != null && mode != DIRECTORY_MODE && !access.onParents();
    }

    private static Diagnostic modeWarning(Span place) {
        return Diagnostic.warning(
                place, "in a Dockerfile, directories that this copy makes may get the mode of its `::chmod`");
    }
}
