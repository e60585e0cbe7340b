package dev.modus.cli;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.AnswerStatus;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Parser;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.source.TextDecoder;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.source.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Writes the query that builds just one answer. That is its literal, unless a tag template needs the variables of the
 * original query. Then {@code app(X), new(X)} becomes {@code app("a"), X = "a", new(X)}.
 */
final class AnswerQueries {
    private final Program program;
    private final List<List<Expression>> parts = new ArrayList<>();

    AnswerQueries(Program program, Query query, List<String> tagTemplates) {
        this.program = program;
        String templates = String.join("", tagTemplates).replaceAll("\\s", "");
        if (query.variables().stream().anyMatch(name -> templates.contains("${" + name + "}"))) {
            for (Query part : query.parts()) {
                Parser parser = new Parser(TextDecoder.source("query", part.toString()), Limits.DEFAULT, fault -> {});
                parts.add(conjuncts(parser.query()));
            }
        }
    }

    private static List<Expression> conjuncts(Expression goal) {
        return goal instanceof Expression.And
                ? goal.children().stream()
                        .flatMap(child -> conjuncts(child).stream())
                        .toList()
                : List.of(goal);
    }

    String of(AnswerStatus answer) {
        List<String> queries = new ArrayList<>();
        parts.forEach(part -> narrowed(part, answer.image()).ifPresent(queries::add));
        // Several queries may ask for one predicate, each under its own conditions.
        return queries.stream()
                .filter(text -> queries.size() == 1
                        || program.query(text)
                                .platform(answer.platforms().get(0))
                                .whyNot()
                                .isEmpty())
                .findFirst()
                .orElse(answer.image().literal());
    }

    private static Optional<String> narrowed(List<Expression> goals, Image answer) {
        List<String> texts = new ArrayList<>();
        boolean found = false;
        for (Expression goal : goals) {
            if (goal instanceof Expression.Literal literal
                    && literal.name().equals(answer.predicate())
                    && literal.arity() == answer.args().size()) {
                found = true;
                texts.add(answer.literal());
                for (int i = 0; i < literal.arity(); i++) {
                    Term term = literal.terms().get(i);
                    String value = Text.quote(answer.args().get(i));
                    String written = Printer.CANONICAL.print(term);
                    if (!written.equals(value) && !(term instanceof Term.Variable variable && variable.isAnonymous())) {
                        texts.add(written + " = " + value);
                    }
                }
            } else {
                String text = Printer.CANONICAL.print(goal);
                texts.add(
                        goal instanceof Expression.Or || goal instanceof Expression.Conditional
                                ? "(" + text + ")"
                                : text);
            }
        }
        return found ? Optional.of(String.join(", ", texts)) : Optional.empty();
    }
}
