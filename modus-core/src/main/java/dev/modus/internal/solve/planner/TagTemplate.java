package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.CompiledQuery;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.solver.UnboundErrors;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A tag in which {@code ${X}} stands for a variable of the query. */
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
        for (Matcher variable = VARIABLE.matcher(template); variable.find(); end = variable.end()) {
            int position = query.positionOf(variable.group(1));
            if (position < 0) {
                List<String> names =
                        query.variables().stream().map(Term.Variable::name).toList();
                throw new ModusException(Diagnostic.error(
                                span.source().span(variable.start(), variable.end()),
                                "the query has no variable `" + variable.group(1) + "`")
                        .withHelp(
                                names.isEmpty() ? "it has no variables at all" : "it has " + String.join(", ", names)));
            }
            pieces.add(template.substring(end, variable.start()));
            positions.add(position);
        }
        pieces.add(template.substring(end));
    }

    /** The tag for one answer to the question. */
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
