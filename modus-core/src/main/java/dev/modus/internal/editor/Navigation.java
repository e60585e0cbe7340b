package dev.modus.internal.editor;

import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.util.Text;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds where a name is defined and used, and lists what a file defines. */
public final class Navigation {
    /**
     * One line of a file's table of contents. Clauses of one predicate that follow each other make one line.
     *
     * @param isRule whether it has a rule, as opposed to facts alone
     * @param name the part of the span to select
     */
    public record Heading(String title, Item.Type type, boolean isRule, Span span, Span name) {}

    private Navigation() {}

    /** The heads that define the name at a cursor, a variable's first use, or the start of the file that a string names. */
    public static List<Span> definition(EditorWorkspace workspace, Path file, int offset) {
        Outline outline = workspace.outline(file);
        Mention mention = outline.mentionAt(offset).orElse(null);
        if (mention != null && mention.isLocal()) {
            return List.of(locals(outline, mention).get(0).span());
        }
        // Programs that share a file may each have read it, so equal places are told by their text.
        Map<String, Span> places = new LinkedHashMap<>();
        for (Analysis program : workspace.programsOf(file)) {
            List<Span> found = mention == null
                    ? linkedFiles(workspace, outline, offset, program)
                    : nearestDefinitions(program, mention).stream()
                            .map(item -> Objects.requireNonNull(item.head()).span())
                            .toList();
            found.forEach(span -> places.putIfAbsent(span.toString(), span));
        }
        return List.copyOf(places.values());
    }

    private static List<Span> linkedFiles(EditorWorkspace workspace, Outline outline, int offset, Analysis program) {
        return FileLink.in(outline, program.root().path()).stream()
                .filter(link -> Outline.touches(link.span(), offset))
                .map(FileLink::target)
                .filter(target -> Files.isRegularFile(target) || workspace.isOpenModusfile(target))
                .map(target -> new Source(target.toString(), "").span(0, 0))
                .toList();
    }

    /** Each mention of the name at a cursor. */
    public static List<Span> references(EditorWorkspace workspace, Path file, int offset, boolean withDefinitions) {
        Outline outline = workspace.outline(file);
        return outline.mentionAt(offset).stream()
                .map(target -> target.isLocal()
                        ? locals(outline, target)
                        : Usages.of(workspace, file, target).all())
                .flatMap(List::stream)
                .filter(mention -> withDefinitions || !mention.defines())
                .map(Mention::span)
                .toList();
    }

    /** What a file defines and tests, in written order. */
    public static List<Heading> headings(EditorWorkspace workspace, Path file) {
        List<Heading> headings = new ArrayList<>();
        Heading last = null;
        for (OutlineItem item : workspace.outline(file).items()) {
            Heading next = headingOf(item);
            if (next != null
                    && last != null
                    && item.isClause()
                    && last.type() == next.type()
                    && last.title().equals(next.title())) {
                next = new Heading(
                        last.title(),
                        last.type(),
                        last.isRule() || next.isRule(),
                        last.span().to(next.span()),
                        last.name());
                headings.set(headings.size() - 1, next);
            } else if (next != null) {
                headings.add(next);
            }
            last = next;
        }
        return headings;
    }

    private static @Nullable Heading headingOf(OutlineItem item) {
        Item.Type type = item.type();
        Mention head = item.head();
        Term.Constant string = item.string();
        if (type != null && head != null) {
            return new Heading(head.signature(), type, item.isRule(), item.span(), head.span());
        } else if (type == Item.Type.TEST && string != null) {
            return new Heading("test " + Text.quote(string.value()), type, false, item.span(), string.span());
        }
        return type == Item.Type.DEFAULT ? new Heading("default", type, false, item.span(), item.span()) : null;
    }

    /** The mentions of a variable or an operand in its clause. */
    static List<Mention> locals(Outline outline, Mention target) {
        return target.isAnonymous()
                ? List.of(target)
                : outline.itemAt(target.span().start()).orElseThrow().mentions().stream()
                        .filter(target::isNamedLike)
                        .toList();
    }

    /** The items that define what a mention calls. */
    static List<OutlineItem> definitions(Analysis program, Mention call) {
        int arity = program.resolved(call).arity();
        return namedLike(program, call).stream()
                .filter(item ->
                        program.resolved(Objects.requireNonNull(item.head())).accepts(arity))
                .toList();
    }

    /** As {@link #definitions}, but a call that fits nothing, such as a half-written one, gets those of any arity. */
    static List<OutlineItem> nearestDefinitions(Analysis program, Mention call) {
        List<OutlineItem> exact = definitions(program, call);
        return exact.isEmpty() && !BuiltinHelp.exists(call.role(), call.name(), call.arity())
                ? namedLike(program, call)
                : exact;
    }

    static List<OutlineItem> namedLike(Analysis program, Mention call) {
        return program.items()
                .filter(item -> item.head() != null && item.head().isNamedLike(call))
                .toList();
    }
}
