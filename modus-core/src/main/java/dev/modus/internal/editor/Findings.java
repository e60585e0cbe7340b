package dev.modus.internal.editor;

import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** The diagnostics of every program that has an open file. Each has a place, and is listed once. */
public final class Findings {
    private final IncludeGraph graph;
    private final Set<Analysis> programs = new LinkedHashSet<>();

    public Findings(EditorWorkspace workspace) {
        graph = workspace.includeGraph();
        workspace.openModusfiles().forEach(file -> programs.addAll(workspace.programsOf(file, graph)));
    }

    /** Those that need no further solving, by the real path of their file. */
    public Map<Path, List<Diagnostic>> quick() {
        return byFile(Analysis::findingsAtHand);
    }

    /** All that {@code modus check} reports, by the real path of their file. This can take seconds. */
    public Map<Path, List<Diagnostic>> all() {
        return byFile(Analysis::allFindings);
    }

    /** Whether both are about the same programs, none of whose files has changed in between. */
    public boolean isSameAs(Findings other) {
        return programs.equals(other.programs);
    }

    private Map<Path, List<Diagnostic>> byFile(Function<Analysis, List<Diagnostic>> check) {
        Map<Path, List<Diagnostic>> byFile = new LinkedHashMap<>();
        Set<List<Object>> seen = new HashSet<>();
        for (Analysis program : programs) {
            List<Diagnostic> findings = new ArrayList<>();
            check.apply(program).forEach(finding -> findings.add(placed(finding, program)));
            findings.addAll(atLinks(findings, program));
            for (Diagnostic finding : findings) {
                Path file = fileOf(finding);
                if (seen.add(List.of(file, spanOf(finding).start(), finding.message()))) {
                    byFile.computeIfAbsent(file, first -> new ArrayList<>()).add(finding);
                }
            }
        }
        return byFile;
    }

    private static Diagnostic placed(Diagnostic finding, Analysis program) {
        Span place = Objects.requireNonNullElse(
                finding.span(), program.root().source().span(0, 0));
        return new Diagnostic(finding.severity(), finding.message(), place, finding.notes(), finding.help());
    }

    /** An editor hides the errors of files that are not open, so the string that leads to such a file gets one too. */
    private List<Diagnostic> atLinks(List<Diagnostic> findings, Analysis program) {
        Map<Path, Diagnostic> firstErrors = new HashMap<>();
        findings.stream().filter(Diagnostic::isError).forEach(error -> firstErrors.putIfAbsent(fileOf(error), error));
        Path root = program.root().path();
        List<Diagnostic> errors = new ArrayList<>();
        for (Outline outline : firstErrors.isEmpty() ? List.<Outline>of() : program.outlines()) {
            Path self = Buffers.realPath(outline.path());
            for (FileLink link : FileLink.in(outline, root)) {
                filesBehind(link, root).stream()
                        .filter(file -> !file.equals(self) && firstErrors.containsKey(file))
                        .map(firstErrors::get)
                        .findFirst()
                        .ifPresent(error -> errors.add(atLink(link, error, root)));
            }
        }
        return errors;
    }

    private List<Path> filesBehind(FileLink link, Path root) {
        List<Path> files = new ArrayList<>(List.of(link.target()));
        for (Outline included : graph.reach(link.target())) {
            FileLink.in(included, root).forEach(further -> files.add(further.target()));
        }
        return files.stream().map(Buffers::realPath).toList();
    }

    private static Diagnostic atLink(FileLink link, Diagnostic error, Path root) {
        Span place = spanOf(error);
        Path shown = root.resolveSibling("").relativize(Path.of(place.source().name()));
        return Diagnostic.error(link.span(), shown + ":" + place.line() + ": " + error.message())
                .withNote(place, "the error is here");
    }

    private static Span spanOf(Diagnostic placed) {
        return Objects.requireNonNull(placed.span());
    }

    private static Path fileOf(Diagnostic placed) {
        return Buffers.realPath(Path.of(spanOf(placed).source().name()));
    }
}
