package dev.modus.cli;

import dev.modus.NoAnswerException;
import dev.modus.Program;
import dev.modus.build.StoredImage;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Parser;
import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.source.TextDecoder;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Selects the stored images that match a query. Each image's label becomes a rule, and the query is solved against
 * those.
 */
final class ImageFilter {
    private final String query;
    private final Expression goal;
    private final Expression.Literal image;

    ImageFilter(String query) {
        this.query = query;
        Diagnostics faults = new Diagnostics();
        goal = new Parser(TextDecoder.source("query", query), Limits.DEFAULT, faults).query();
        faults.throwIfErrors();
        Set<String> builtIn = Program.parse("").predicateNames();
        List<Expression.Literal> own = literals(goal)
                .filter(literal -> !builtIn.contains(literal.name()))
                .toList();
        if (own.size() != 1) {
            throw new ModusException(Diagnostic.error(
                            own.isEmpty() ? goal.span() : own.get(1).span(),
                            "`ls` takes one image literal, plus built-in logic")
                    .withHelp("it reads no Modusfile, so it knows none of your own facts and rules"));
        }
        image = own.get(0);
    }

    List<StoredImage> select(List<StoredImage> stored) {
        Predicate<StoredAnswer> named = answer -> answer.predicate().equals(image.name());
        boolean bareName = goal.equals(image) && image.arity() == 0;
        Predicate<StoredAnswer> fits = bareName
                ? named
                : solve(stored.stream()
                        .flatMap(each -> StoredAnswer.of(each).stream())
                        .filter(named.and(answer -> answer.args().size() == image.arity()))
                        .distinct()
                        .toList())::contains;
        return stored.stream()
                .filter(each -> StoredAnswer.of(each).filter(fits).isPresent())
                .toList();
    }

    private Set<StoredAnswer> solve(List<StoredAnswer> candidates) {
        Set<StoredAnswer> found = new HashSet<>();
        if (!candidates.isEmpty()) {
            Program program = Program.parse(
                    String.join("", candidates.stream().map(StoredAnswer::rule).toList()));
            try {
                program.query(query)
                        .plan()
                        .images()
                        .forEach(each -> found.add(new StoredAnswer(each.predicate(), each.args())));
            } catch (NoAnswerException e) {
                // No image matches, so the list stays empty.
            }
        }
        return found;
    }

    private static Stream<Expression.Literal> literals(Expression expression) {
        return expression instanceof Expression.Literal literal
                ? Stream.of(literal)
                : expression.children().stream().flatMap(ImageFilter::literals);
    }
}
