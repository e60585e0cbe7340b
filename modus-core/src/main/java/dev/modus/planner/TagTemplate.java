package dev.modus.planner;

import dev.modus.logic.Question;
import dev.modus.logic.Tuple;
import dev.modus.solver.Unbound;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import dev.modus.syntax.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A tag in which {@code ${X}} stands for a variable of the query. */
public final class TagTemplate {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{\\s*([^}]*?)\\s*}");

    private final Question question;
    private final Span span;
    private final List<String> pieces = new ArrayList<>();
    private final List<Integer> positions = new ArrayList<>();

    /** Reads a template. One that names a variable which the query lacks is refused. */
    public TagTemplate(String template, Question question) {
        this.question = question;
        this.span = new Source("--tag", template).span(0, template.length());
        int end = 0;
        for (Matcher variable = VARIABLE.matcher(template); variable.find(); end = variable.end()) {
            int position = question.positionOf(variable.group(1));
            if (position < 0) {
                List<String> names =
                        question.variables().stream().map(Term.Variable::name).toList();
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
                throw new ModusException(Unbound.inAnswer(question.variables().get(positions.get(i))));
            }
            tag.append(value).append(pieces.get(i + 1));
        }
        return new Tag(tag.toString(), span);
    }
}
