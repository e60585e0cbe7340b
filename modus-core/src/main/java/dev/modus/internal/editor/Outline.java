package dev.modus.internal.editor;

import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Lexeme;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The clauses and directives of one Modusfile, with every name in them. Any text has an outline.
 *
 * @param version the {@link Buffers#version} of the file when it was read
 */
record Outline(Path path, Object version, Source source, List<OutlineItem> items) {
    static Outline of(Path path, Object version, Source source) {
        return new Outline(
                path,
                version,
                source,
                ItemSplitter.split(Lexeme.allOf(source)).stream()
                        .map(OutlineReader::read)
                        .toList());
    }

    /** Whether a cursor at that offset is inside the span or at one of its ends. */
    static boolean touches(Span span, int offset) {
        return span.start() <= offset && offset <= span.end();
    }

    /** The item at a cursor. Between two that touch, it is the later one. */
    Optional<OutlineItem> itemAt(int offset) {
        return items.stream().filter(item -> touches(item.span(), offset)).reduce((earlier, later) -> later);
    }

    Optional<Mention> mentionAt(int offset) {
        return itemAt(offset)
                .flatMap(item -> item.mentions().stream()
                        .filter(mention -> touches(mention.span(), offset))
                        .findFirst());
    }

    /** The Modusfiles that this one includes directly. */
    List<Path> includes() {
        return items.stream()
                .filter(item -> item.type() == Item.Type.INCLUDE)
                .flatMap(item -> fileReadBy(item).stream())
                .toList();
    }

    /** The file that an {@code include} or a {@code facts} directive names. */
    Optional<Path> fileReadBy(OutlineItem item) {
        Term.Constant written = item.string();
        return written == null || item.type() == Item.Type.TEST ? Optional.empty() : beside(path, written.value());
    }

    /** Resolves a path in a file's folder. The result is empty if the text cannot be a path. */
    static Optional<Path> beside(Path file, String written) {
        try {
            return Optional.of(file.resolveSibling(written).normalize());
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }
}
