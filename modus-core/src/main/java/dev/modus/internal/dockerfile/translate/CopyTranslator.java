package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.Heredoc;
import dev.modus.internal.dockerfile.syntax.InstructionFlags;
import dev.modus.internal.dockerfile.syntax.Keyword;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.step.TemplateParser;
import java.util.ArrayList;
import java.util.List;

/** Translates one {@code COPY} or {@code ADD}. Sources of several sorts become a merge, so that they make one layer. */
final class CopyTranslator {
    private final InstructionScope scope;
    private final InstructionFlags flags;
    private final boolean isAdd;
    private final Word destination;
    private final Word mode;
    private final List<Word> localSources = new ArrayList<>();
    private final List<Statement> parts = new ArrayList<>();

    CopyTranslator(InstructionScope scope) {
        this.scope = scope;
        this.flags = scope.flags();
        this.isAdd = scope.instruction().keyword() == Keyword.ADD;
        String last = scope.words().get(scope.words().size() - 1);
        if (scope.instruction().heredocAt(last) != null) {
            throw new IllegalArgumentException("a here-document cannot be the destination");
        }
        Word path = scope.expand(last);
        this.destination = path.isEmpty() ? Word.of(".") : path;
        this.mode = scope.beforeBuild(scope.expand(flags.value("chmod")), "--chmod");
    }

    List<Statement> translate() {
        List<String> sources = scope.words().subList(0, scope.words().size() - 1);
        Word checksum = scope.beforeBuild(scope.expand(flags.value("checksum")), "--checksum");
        List<Heredoc> heredocs = new ArrayList<>();
        for (String source : sources) {
            Heredoc heredoc = scope.instruction().heredocAt(source);
            if (heredoc == null) {
                addSource(scope.expand(source), checksum);
            } else {
                heredocs.add(heredoc);
            }
        }
        if (!checksum.isEmpty() && (sources.size() > 1 || parts.isEmpty())) {
            throw new IllegalArgumentException("--checksum needs just one source, which is a URL or a git repository");
        }
        copyLocalSources();
        heredocs.forEach(this::write);
        return parts.size() == 1 || links() ? parts : List.of(Statement.merge(parts, scope.instruction()));
    }

    /** Docker ignores {@code --link} beside {@code --chmod}. */
    private boolean links() {
        return flags.isOn("link", false) && mode.isEmpty();
    }

    private void addSource(Word source, Word checksum) {
        Word known = scope.variables().inlined(source);
        if (!RemoteSource.isRemote(known.sample()) && !(isAdd && startsWithUrlParameter(known))) {
            localSources.add(source);
            return;
        } else if (!isAdd) {
            throw new IllegalArgumentException("COPY cannot fetch a URL or a git repository; ADD can");
        }
        copyLocalSources();
        RemoteSource remote =
                RemoteSource.of(scope.beforeBuild(source, "a URL"), checksum, flags.isOn("keep-git-dir", false));
        Operation step = !remote.isGit() && flags.isOn("unpack", false) ? Operation.UNPACK_FROM : Operation.COPY_FROM;
        add(new ImageSource.Inline(List.of(remote.image())), Call.onWords(step, remote.path(), destination), false);
    }

    /** A parameter with no default has only its name to go by. If that misleads, the plan fails with the reason. */
    private static boolean startsWithUrlParameter(Word source) {
        return !source.isEmpty()
                && source.pieces().get(0) instanceof Symbol symbol
                && symbol.sample().isEmpty()
                && symbol.name().matches("(?i)(.*_)?UR[LI](_.*)?");
    }

    private void copyLocalSources() {
        if (localSources.isEmpty()) {
            return;
        }
        ImageSource image = scope.images().apply(flags.value("from"), true);
        List<Word> paths = localSources.stream()
                .map(source -> SourcePaths.in(image, source, scope.variables()))
                .toList();
        boolean mayBeArchive = paths.stream().anyMatch(path -> !path.end().endsWith("/") && !path.equals(Word.of(".")));
        Operation step = image.type() != ImageSource.Type.CONTEXT
                ? Operation.COPY_FROM
                : flags.isOn("unpack", isAdd) && mayBeArchive ? Operation.UNPACK : Operation.COPY;
        Call.Argument sources =
                paths.size() == 1 ? Call.Argument.expandable(paths.get(0)) : Call.Argument.expandableList(paths);
        add(image, Call.of(step, sources, Call.Argument.expandable(destination)), flags.isOn("parents", false));
        localSources.clear();
    }

    private void write(Heredoc heredoc) {
        Word text = heredoc.expands()
                ? scope.variables().expand(TemplateParser.inHeredoc(heredoc.text()))
                : Word.of(heredoc.text());
        Word path = HeredocPath.of(heredoc.name(), destination, scope.variables());
        if (links() || (path == null && !scope.variables().inlined(text).needsImage())) {
            // Only a copy can be linked, or go into a directory that it finds. So the file gets an image, as in Docker.
            Word file = Word.of("/" + heredoc.name());
            Call write = Call.onWords(Operation.WRITE, file, scope.beforeBuild(text, "a here-document with --link"));
            add(
                    new ImageSource.Inline(List.of(Call.onWords(Operation.FROM, Word.of("scratch")), write)),
                    Call.onWords(Operation.COPY_FROM, file, destination),
                    false);
            return;
        }
        if (path == null) {
            path = destination;
            scope.warnings().accept("Modus takes this destination for a file; if it is a directory, end it with `/`");
        }
        Call write = text.needsImage()
                ? Call.onWords(Operation.WRITE, path, text).plus(Call.Argument.verbatimList(List.of("expand")))
                : Call.of(Operation.WRITE, Call.Argument.expandable(path), Call.Argument.verbatim(text));
        parts.add(Statement.of(null, write, access(), scope.instruction()));
    }

    private void add(ImageSource image, Call copy, boolean keepsParents) {
        List<Call> operators = access();
        if (!flags.all("exclude").isEmpty()) {
            operators.add(Call.of(
                    Operation.EXCLUDE,
                    Call.Argument.expandableList(
                            flags.all("exclude").stream().map(Word::of).toList())));
        }
        if (keepsParents) {
            operators.add(Call.of(Operation.PARENTS));
        }
        if (links()) {
            operators.add(Call.of(Operation.LINK));
        }
        parts.add(Statement.of(image, copy, operators, scope.instruction()));
    }

    /** Docker takes an empty user or group for root. */
    private static Word owner(Word written) {
        Word owner = written.start().startsWith(":") ? Word.of("0").plus(written) : written;
        return owner.end().endsWith(":") ? owner.plus(Word.of("0")) : owner;
    }

    private List<Call> access() {
        List<Call> operators = new ArrayList<>();
        Word owner = owner(scope.expand(flags.value("chown")));
        if (!owner.isEmpty()) {
            operators.add(Call.onWords(Operation.CHOWN, owner));
        }
        if (!mode.isEmpty()) {
            // Docker gives an octal mode to the directories that the copy makes, too.
            boolean changesParents = mode.constant() == null || mode.sample().matches("(?!0*755$)[0-7]+");
            Call chmod = Call.onWords(Operation.CHMOD, mode);
            operators.add(changesParents ? chmod.plus(Call.Argument.verbatimList(List.of("parents"))) : chmod);
        }
        return operators;
    }
}
