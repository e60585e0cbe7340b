package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Span;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One thing to prove. Goals are equal when they ask the same, wherever they were written. */
public record Goal(Relation relation, Tuple args, Origin origin) {

    /**
     * Where a goal comes from. A delayed goal takes this along when it leaves its rule.
     *
     * @param terms what was written for each argument
     * @param rule the name of the rule that holds it
     */
    public record Origin(Expression syntax, List<Term> terms, String rule) {}

    public Goal map(UnaryOperator<Arg> change) {
        return new Goal(relation, args.map(change), origin);
    }

    public Span span() {
        return origin.syntax.span();
    }

    /** The goal as written, with the values that its arguments have filled in. */
    public String show() {
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < args.size(); i++) {
            if (origin.terms.get(i) instanceof Term.Variable variable && args.get(i) instanceof Arg.Value value) {
                values.put(variable.name(), value.text());
            }
        }
        return Printer.withValues(values::get).print(origin.syntax);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A relation is made once, where its goal is written.
    public boolean equals(@Nullable Object other) {
        return other instanceof Goal that && relation == that.relation && args.equals(that.args);
    }

    @Override
    public int hashCode() {
        return 31 * System.identityHashCode(relation) + args.hashCode();
    }
}
