package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Relation.Primitive;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/**
 * Collects the goals of a rule as it is compiled. It numbers the variables, and gives each f-string a goal of its own.
 */
final class GoalList {
    private final Predicate owner;
    private final IntSupplier serials;
    private final Map<String, Arg.Slot> variables = new HashMap<>();
    private final List<Goal> goals = new ArrayList<>();
    private final Map<String, Goal> demands = new LinkedHashMap<>();

    GoalList(Predicate owner, IntSupplier serials) {
        this.owner = owner;
        this.serials = serials;
    }

    List<Goal> finish() {
        goals.addAll(demands.values());
        return List.copyOf(goals);
    }

    Map<String, Arg.Slot> variables() {
        return variables;
    }

    /** A variable that is new to the program. Messages show it as {@code _}. */
    Term.Variable freshVariable(Span span) {
        return new Term.Variable(Names.unique("_", serials.getAsInt()), span);
    }

    Goal addCall(Relation relation, Literal call) {
        List<Term> terms = plain(call.terms());
        return add(relation, terms, new Literal(call.name(), terms, call.span()));
    }

    void addEquality(Expression.Equality equality) {
        if (plainIfPossible(equality.right()) instanceof Term.Format format) {
            addFormat(plain(equality.left()), format, equality.span());
        } else if (plainIfPossible(equality.left()) instanceof Term.Format format) {
            addFormat(plain(equality.right()), format, equality.span());
        } else {
            add(Primitive.EQUAL, equality.terms(), equality);
        }
    }

    /** Makes the rule wait for each variable of a step or an operator. */
    void demandValues(Literal step) {
        step.forEachVariable(
                variable -> demands.putIfAbsent(variable.name(), goal(Primitive.BOUND, List.of(variable), step)));
    }

    Goal add(Relation relation, List<Term> terms, Expression syntax) {
        Goal goal = goal(relation, plain(terms), syntax);
        goals.add(goal);
        if (relation instanceof Predicate || relation instanceof Relation.Subquery) {
            owner.dependencies.add(goal);
        }
        return goal;
    }

    /** The arguments for terms that hold no f-string. */
    Tuple args(List<Term> terms) {
        return new Tuple(terms.stream().map(this::arg).toArray(Arg[]::new));
    }

    private Goal goal(Relation relation, List<Term> terms, Expression syntax) {
        return new Goal(relation, args(terms), new Goal.Origin(syntax, terms, owner.name()));
    }

    private void addFormat(Term whole, Term.Format format, Span span) {
        List<Term> terms = new ArrayList<>(List.of(whole));
        terms.addAll(format.variables());
        add(new Relation.Format(format.pieces()), terms, new Expression.Equality(whole, format, false, span));
    }

    private List<Term> plain(List<Term> terms) {
        return terms.stream().map(this::plain).toList();
    }

    private Term plain(Term term) {
        if (plainIfPossible(term) instanceof Term.Format format) {
            Term.Variable whole = freshVariable(format.span());
            addFormat(whole, format, format.span());
            return whole;
        }
        return plainIfPossible(term);
    }

    private static Term plainIfPossible(Term term) {
        if (term instanceof Term.Format format && format.variables().isEmpty()) {
            return new Term.Constant(format.pieces().get(0), format.span());
        } else if (term instanceof Term.Format format && format.pieces().equals(List.of("", ""))) {
            return format.variables().get(0);
        }
        return term;
    }

    private Arg arg(Term term) {
        return switch (term.type()) {
            case VARIABLE ->
                variables.computeIfAbsent(((Term.Variable) term).name(), name -> new Arg.Slot(variables.size()));
            case CONSTANT -> new Arg.Value(((Term.Constant) term).value());
            // These get here only in a rule that has an error, such as a list given to an unknown name. It never runs.
            case FORMAT, LIST_OF -> new Arg.Value("");
        };
    }
}
