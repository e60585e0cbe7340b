package dev.modus.cli;

import dev.modus.build.StoredImage;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Parser;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.util.Text;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import java.util.List;
import java.util.Optional;

/** The answer that a stored image's label names. */
record StoredAnswer(String predicate, List<String> args) {
    /**
     * Parses the image's label. The result is empty if the label is not a literal, since anyone can put any text there.
     */
    static Optional<StoredAnswer> of(StoredImage image) {
        Diagnostics faults = new Diagnostics();
        Expression label = new Parser(new Source("label", image.literal()), Limits.DEFAULT, faults).query();
        if (faults.hasErrors()
                || !(label instanceof Expression.Literal literal)
                || !literal.terms().stream().allMatch(Term.Constant.class::isInstance)) {
            return Optional.empty();
        }
        return Optional.of(new StoredAnswer(
                literal.name(),
                literal.terms().stream()
                        .map(term -> ((Term.Constant) term).value())
                        .toList()));
    }

    /** Returns a Modusfile rule that has this answer. */
    String rule() {
        return Text.literal(predicate, args) + " :- from(\"scratch\").\n";
    }
}
