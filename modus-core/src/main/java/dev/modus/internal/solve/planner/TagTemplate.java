package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.CompiledQuery;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.solver.UnboundErrors;
import dev.modus.plan.Image;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A tag in which {@code ${X}} stands for a variable of the query. {@code ${fingerprint}} is left for the builder. */
public final class TagTemplate {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{\\s*([^}]*?)\\s*}");

    private final CompiledQuery query;
    private final Span span;
    private final List<String> pieces = new ArrayList<>();
    private final List<Integer> positions = new ArrayList<>();

    /** Reads a template. One that names a variable which the query lacks is refused. */
    public TagTemplate(String template, CompiledQuery query) {
        this.query = query;
        this.span = new Source("--tag", template).span(0, template.length());
        int end = 0;
        StringBuilder piece = new StringBuilder();
        for (Matcher variable = VARIABLE.matcher(template); variable.find(); end = variable.end()) {
            int position = query.positionOf(variable.group(1));
            piece.append(template, end, variable.start());
            if (position < 0 && variable.group(1).equals("fingerprint")) {
                piece.append(Image.FINGERPRINT_VARIABLE);
                continue;
            } else if (position < 0) {
                List<String> names =
                        query.variables().stream().map(Term.Variable::name).toList();
                throw new ModusException(Diagnostic.error(
                                span.source().span(variable.start(), variable.end()),
                                "the query has no variable `" + variable.group(1) + "`")
                        .withHelp(
                                names.isEmpty() ? "it has no variables at all" : "it has " + String.join(", ", names)));
            }
            pieces.add(piece.toString());
            piece.setLength(0);
            positions.add(position);
        }
        pieces.add(piece + template.substring(end));
    }

    /** The tag for one answer to the query. */
    public Tag fill(Tuple answer) {
        StringBuilder tag = new StringBuilder(pieces.get(0));
        for (int i = 0; i < positions.size(); i++) {
            String value = answer.text(positions.get(i));
            if (value == null) {
                throw new ModusException(
                        UnboundErrors.inAnswer(query.variables().get(positions.get(i))));
            }
            tag.append(value).append(pieces.get(i + 1));
        }
        return new Tag(tag.toString(), span);
    }
}
