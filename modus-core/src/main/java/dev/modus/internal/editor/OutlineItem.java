package dev.modus.internal.editor;

import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A clause or a directive, which may be half written.
 *
 * @param type null for a directive whose name is unknown
 * @param head what it defines
 * @param string the path of an {@code include} or of {@code facts}, or the name of a test
 * @param mentions every name in it, the head included
 */
record OutlineItem(
        Item.@Nullable Type type,
        Span span,
        @Nullable Mention head,
        Term.@Nullable Constant string,
        List<Mention> mentions) {

    boolean isClause() {
        return type == Item.Type.CLAUSE || type == Item.Type.OPERATOR_CLAUSE;
    }

    /** Whether it is a clause that calls something or has a variable, as opposed to a plain fact. */
    boolean isRule() {
        return isClause() && mentions.size() > 1;
    }

    /** A clause's head, such as {@code Steps::owning(Directory)}, or the whole of a directive. */
    String heading() {
        if (head == null || !isClause()) {
            return span.text().replaceAll("\\s+", " ");
        }
        String arguments =
                head.arguments().stream().map(Printer.CANONICAL::print).collect(Collectors.joining(", ", "(", ")"));
        String operand = head.role() == Mention.Role.OPERATOR ? mentions.get(0).name() + "::" : "";
        return operand + head.name() + (head.arguments().isEmpty() ? "" : arguments);
    }

    /** The comment lines right above the item, or else the comment after it on its last line. */
    List<String> comment() {
        Source source = span.source();
        List<String> lines = new ArrayList<>();
        for (int line = span.line() - 1; line > 0; line--) {
            String text = source.line(line).text().strip();
            if (!text.startsWith("#")) {
                break;
            }
            lines.add(0, text);
        }
        int lineEnd = source.line(source.span(span.end(), span.end()).line()).end();
        String after = source.span(span.end(), lineEnd).text().strip();
        return lines.isEmpty() && after.startsWith("#") ? List.of(after) : lines;
    }
}
