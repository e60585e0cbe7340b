package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.buildkit.wire.Llb.FileActionCopy;
import dev.modus.internal.step.FileModes;
import dev.modus.internal.step.IgnoredOptions;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Access;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import org.jspecify.annotations.Nullable;

/** Turns a copy or a write into the actions of a {@code FileOp}, the same ones that Docker makes of {@code COPY}. */
final class FileCopies {
    private static final String PIVOT = "/./";
    private static final String WRITTEN = "/written/";

    private final LayerScope scope;

    FileCopies(LayerScope scope) {
        this.scope = scope;
    }

    /**
     * Where and for whom a part puts its files.
     *
     * @param accounts the tree in which the owner's names are looked up
     * @param byName whether a directory is copied under its name, and not as its contents
     */
    record Placement(
            String destination,
            @Nullable String owner,
            @Nullable LlbOutput accounts,
            boolean byName) {}

    void add(FileOpBuilder op, Step part, Placement place) {
        if (part.action() instanceof Write write) {
            write(op, write, place);
            return;
        }
        Copy copy = (Copy) part.action();
        for (String source : copy.sources()) {
            FileActionCopy.Builder action = copying(part, copy, source, place.destination());
            op.copy(scope.filesOf(copy.image()), action.setDirCopyContents(!place.byName()), copy.access(), place);
        }
    }

    /** Only a copy replaces a file that exists, and can give any mode. So the text is written elsewhere first. */
    private void write(FileOpBuilder op, Write write, Placement place) {
        String file = WRITTEN + Write.NAME_IN_DIRECTORY;
        FileOpBuilder text =
                new FileOpBuilder(null).makeDirectory(WRITTEN).makeFile(file, write.text(), Write.DEFAULT_MODE);
        int bits = FileModes.apply(write.access(), Write.DEFAULT_MODE, false);
        Access access = write.access().mode() == null
                ? Access.DEFAULT
                : new Access(null, Integer.toOctalString(bits), write.access().onParents());
        op.copy(
                scope.graph().addHelper(text, "write a file"),
                FileOpBuilder.copying(file, place.destination()).setAllowWildcard(false),
                access,
                place);
    }

    private FileActionCopy.Builder copying(Step part, Copy copy, String source, String destination) {
        CopyOptions options = copy.options();
        String start = scope.workdirOf(copy.image());
        FileActionCopy.Builder action = FileOpBuilder.copying(ImagePaths.resolve(start, source), destination)
                .addAllExcludePatterns(options.excludes())
                .setAttemptUnpackDockerCompatibility(options.unpack());
        if (options.parents() || !options.excludes().isEmpty()) {
            scope.require(LlbFeature.COPY_PATTERNS, part);
        }
        if (options.parents()) {
            keepParents(action, start, source);
        }
        // An old engine would copy a zstd archive as it is, and would leave an archive's files their own owners.
        if (options.unpack() && source.matches("(?is).*\\.t?zstd?")) {
            scope.require(LlbFeature.UNPACK_ZSTD, part);
        }
        if (options.unpack() && copy.owner() != null && IgnoredOptions.isNamedLikeArchive(source)) {
            scope.require(LlbFeature.UNPACK_OWNER, part);
        }
        String symbolic = copy.access().symbolicMode();
        if (symbolic != null) {
            scope.require(LlbFeature.SYMBOLIC_MODES, part);
            action.setModeStr(symbolic);
        }
        return action;
    }

    /** Copies from the top of the tree, or from a {@code /./} in the source, and takes only what the rest matches. */
    private void keepParents(FileActionCopy.Builder action, String start, String source) {
        int pivot = source.indexOf(PIVOT);
        String top = pivot < 0 ? "/" : ImagePaths.resolve(start, source.substring(0, pivot + 1));
        String rest = pivot < 0 ? action.getSrc() : ImagePaths.resolve("/", source.substring(pivot + PIVOT.length()));
        if (!ImagePaths.hasWildcard(source) && scope.setup().has(LlbFeature.REQUIRED_PATHS)) {
            action.addRequiredPaths(action.getSrc());
        }
        action.setSrc(top);
        if (!rest.equals("/")) {
            action.addIncludePatterns(rest.substring(1));
        }
    }
}
