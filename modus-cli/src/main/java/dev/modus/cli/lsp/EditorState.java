package dev.modus.cli.lsp;

import dev.modus.internal.editor.Buffers;
import dev.modus.internal.editor.EditorWorkspace;
import dev.modus.internal.util.Text;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;

/**
 * The open documents at one moment. It translates between the protocol's URIs and positions, and paths and offsets.
 * Both count UTF-16 units, and a {@link Source} has the same lines as its document whatever their line ends are.
 */
final class EditorState {
    /**
     * An open document.
     *
     * @param uri as the editor spelt it, because editors differ in what they escape and compare URIs as text
     */
    record OpenDocument(String uri, Path path, Path realPath, int version, String text) {
        /** The number of byte-order marks, which count in the columns of the first line but are not in the source. */
        int marks() {
            int count = 0;
            while (text.startsWith("\uFEFF", count)) {
                count++;
            }
            return count;
        }

        String lineEnd() {
            return text.contains("\r\n") ? "\r\n" : "\n";
        }
    }

    private final EditorWorkspace workspace;
    private final Path home;
    private final Map<String, OpenDocument> byUri;
    private final Map<String, Optional<OpenDocument>> bySourceName = new ConcurrentHashMap<>();

    /** A document that is not a file, such as a new and unnamed one, counts as lying in the folder {@code home}. */
    EditorState(EditorWorkspace workspace, Path home) {
        this(workspace, home, Map.of());
    }

    private EditorState(EditorWorkspace workspace, Path home, Map<String, OpenDocument> byUri) {
        this.workspace = workspace;
        this.home = home;
        this.byUri = byUri;
    }

    /** The path of a {@code file:} URI. It is not parsed as a URI, since some editors leave spaces and brackets unescaped. */
    static Optional<Path> fileOf(String uri) {
        return uri.startsWith("file:/")
                ? Optional.of(Path.of(Text.percentDecoded(uri.replaceFirst("^file:(//[^/]*)?", "")))
                        .normalize())
                : Optional.empty();
    }

    EditorState with(String uri, int version, String text) {
        Path path = fileOf(uri).orElseGet(() -> home.resolve(uri.replace('/', '_')));
        Map<String, OpenDocument> changed = new HashMap<>(byUri);
        changed.put(uri, new OpenDocument(uri, path, Buffers.realPath(path), version, text));
        return new EditorState(workspace.with(path, text), home, changed);
    }

    EditorState without(String uri) {
        Map<String, OpenDocument> changed = new HashMap<>(byUri);
        OpenDocument closed = changed.remove(uri);
        return closed == null ? this : new EditorState(workspace.without(closed.path()), home, changed);
    }

    EditorWorkspace workspace() {
        return workspace;
    }

    Iterable<OpenDocument> documents() {
        return byUri.values();
    }

    Optional<OpenDocument> modusfile(String uri) {
        return Optional.ofNullable(byUri.get(uri)).filter(document -> workspace.isOpenModusfile(document.path()));
    }

    /** As the protocol asks, a column past the end of its line means that end. */
    int offset(OpenDocument document, Position position) {
        Source source = workspace.source(document.path());
        Span line = source.line(position.getLine() + 1);
        if (line.line() <= position.getLine()) {
            return line.end();
        }
        int column = position.getCharacter() - (position.getLine() == 0 ? document.marks() : 0);
        return line.start() + Math.max(0, Math.min(column, line.end() - line.start()));
    }

    Location location(Span span) {
        return new Location(uri(span.source().name()), range(span));
    }

    String uri(String file) {
        return document(file)
                .map(OpenDocument::uri)
                .orElseGet(() -> Path.of(file).toUri().toString());
    }

    Range range(Span span) {
        return new Range(position(span.source(), span.start()), position(span.source(), span.end()));
    }

    private Position position(Source source, int offset) {
        int line = source.span(offset, offset).line();
        int marks = line == 1 ? document(source.name()).map(OpenDocument::marks).orElse(0) : 0;
        return new Position(line - 1, offset - source.line(line).start() + marks);
    }

    private Optional<OpenDocument> document(String file) {
        return bySourceName.computeIfAbsent(file, name -> {
            Path real = Buffers.realPath(Path.of(name));
            return byUri.values().stream()
                    .filter(document -> document.realPath().equals(real))
                    .findFirst();
        });
    }
}
