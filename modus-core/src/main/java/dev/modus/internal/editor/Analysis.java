package dev.modus.internal.editor;

import dev.modus.Program;
import dev.modus.ProgramLoader;
import dev.modus.internal.lang.load.DefinitionLoader;
import dev.modus.internal.lang.load.Definitions;
import dev.modus.internal.source.Diagnostics;
import dev.modus.source.Diagnostic;
import dev.modus.source.FileOpener;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of one Modusfile together with all that it reads. Each part is worked out when first asked for. */
final class Analysis {
    /**
     * The outcome of loading.
     *
     * @param program null if even the clauses without syntax errors do not load
     * @param whole whether the program has all its clauses
     */
    private record Loaded(@Nullable Program program, boolean whole, List<Diagnostic> findings) {}

    private final List<Outline> outlines;
    private final Buffers buffers;
    private final Limits limits;
    private final Map<Path, Object> versions = new ConcurrentHashMap<>();
    private final Memo<Loaded> loaded = new Memo<>(this::load);
    private final Memo<List<Diagnostic>> quickFindings = new Memo<>(() -> check(false));
    private final Memo<List<Diagnostic>> allFindings = new Memo<>(() -> check(true));
    private final Memo<Definitions> definitions = new Memo<>(this::readDefinitions);

    /** The first outline is the outermost file, and the others are those that it includes. */
    Analysis(List<Outline> outlines, Buffers buffers, Limits limits) {
        this.outlines = outlines;
        this.buffers = buffers;
        this.limits = limits;
        outlines.forEach(outline -> versions.put(outline.path(), outline.version()));
    }

    /** The same files with other texts, to try a change. Only its findings follow the new texts. */
    Analysis over(Buffers changed) {
        return new Analysis(outlines, changed, limits);
    }

    Outline root() {
        return outlines.get(0);
    }

    List<Outline> outlines() {
        return outlines;
    }

    Stream<OutlineItem> items() {
        return outlines.stream().flatMap(outline -> outline.items().stream());
    }

    /** Whether each file that has been read, or looked for, is still the same. */
    boolean isCurrent(Buffers now) {
        return versions.entrySet().stream()
                .allMatch(file -> now.version(file.getKey()).equals(file.getValue()));
    }

    /** The program, without any clause that has a syntax error. */
    Optional<Program> program() {
        return Optional.ofNullable(loaded.get().program());
    }

    boolean isWhole() {
        return loaded.get().whole();
    }

    /** The findings that need no solving. */
    List<Diagnostic> quickFindings() {
        return quickFindings.get();
    }

    /** All findings if they are known already, and else the quick ones. */
    List<Diagnostic> findingsAtHand() {
        return allFindings.isKnown() ? allFindings() : quickFindings();
    }

    /** All that {@code modus check} reports. This can take seconds. */
    List<Diagnostic> allFindings() {
        return allFindings.get();
    }

    /** The clauses that parse, and the rows of the data files. */
    Definitions definitions() {
        return definitions.get();
    }

    /** The mention, with the number of columns as its arity if it declares a table. */
    Mention resolved(Mention mention) {
        if (mention.arity() != Definitions.Declaration.ANY_ARITY) {
            return mention;
        }
        return definitions().declared().stream()
                .filter(data -> data.span()
                                .source()
                                .name()
                                .equals(mention.span().source().name())
                        && Outline.touches(data.span(), mention.span().start()))
                .reduce((earlier, later) -> later)
                .map(data -> mention.withArity(data.arity()))
                .orElse(mention);
    }

    private Loaded load() {
        try {
            Program program = load(buffers);
            return new Loaded(program, true, program.notices());
        } catch (ModusException faults) {
            return loadSoundClauses(faults.diagnostics());
        }
    }

    /** A half-written clause must not hide the errors in the others, nor their kinds and answers. */
    private Loaded loadSoundClauses(List<Diagnostic> faults) {
        SoundClauses sound = new SoundClauses(outlines, buffers, limits);
        List<Diagnostic> findings = new ArrayList<>(faults);
        Program program = null;
        if (sound.leavesOutAny()) {
            List<Diagnostic> others;
            try {
                program = load(sound.buffers());
                others = program.checkText();
            } catch (ModusException more) {
                others = more.diagnostics();
            }
            others.stream().filter(sound::isCertain).forEach(findings::add);
        }
        return new Loaded(program, false, findings);
    }

    private Program load(Buffers files) {
        return new ProgramLoader(limits).load(root().path().toString(), noting(files));
    }

    private List<Diagnostic> check(boolean solving) {
        Loaded outcome = loaded.get();
        List<Diagnostic> findings = new ArrayList<>(outcome.findings());
        Program program = outcome.program();
        try {
            if (program != null && outcome.whole()) {
                findings.addAll(solving ? program.check() : program.checkText());
            }
        } catch (ModusException e) {
            findings.addAll(e.diagnostics());
        }
        return findings;
    }

    private Definitions readDefinitions() {
        try {
            return new DefinitionLoader(noting(buffers), limits, new Diagnostics())
                    .load(root().path().toString());
        } catch (ModusException unreadable) {
            return new Definitions(List.of(), List.of(), List.of());
        }
    }

    /** Opens files and notes their versions, which is how data files and Dockerfiles come to be watched. */
    private FileOpener noting(Buffers files) {
        return new FileOpener() {
            @Override
            public InputStream open(String name) throws IOException {
                versions.computeIfAbsent(Buffers.pathOf(name), buffers::version);
                return files.open(name);
            }

            @Override
            public String identity(String name) throws IOException {
                return files.identity(name);
            }
        };
    }
}
