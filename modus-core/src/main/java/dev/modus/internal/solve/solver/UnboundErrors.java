package dev.modus.internal.solve.solver;

import dev.modus.internal.lang.analysis.Singletons;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.source.Spans;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.Map;

/** The errors for a variable that never gets a value. */
public final class UnboundErrors {
    private static final String ADVICE = "give it a value in the query or the call, or add a goal that binds it";

    private UnboundErrors() {}

    /** Moves one of these errors to its cause, if that is a misspelt name or a word without quotes. */
    public static Diagnostic traced(Diagnostic error, RuleBase program, Predicate query) {
        Span place = error.span();
        if (place == null) {
            return error;
        }
        Diagnostic atFact = UnquotedFacts.behind(place, query);
        if (atFact != null) {
            return atFact;
        }
        for (Item item : program.items()) {
            if (Spans.overlap(item.span(), place)) {
                Diagnostic explained = new Singletons(program.vocabulary(), program.kinds()).explain(item, error);
                return explained.equals(error) ? withBareWord(error, query) : explained;
            }
        }
        return error;
    }

    /** A shell removes the quotes from {@code app("debug")} unless the whole query is quoted. */
    private static Diagnostic withBareWord(Diagnostic error, Predicate query) {
        return query.rules().get(0).variables().keySet().stream()
                .filter(name -> name.length() > 1 && Character.isLowerCase(name.charAt(0)))
                .sorted()
                .findFirst()
                .map(name ->
                        error.withNote("`" + name + "` in the query is a variable; for text write \"" + name + "\""))
                .orElse(error);
    }

    /** The error for an answer that still has delayed goals. */
    public static Diagnostic inGoal(Answer answer) {
        Goal goal = DelayedGoals.rootCause(answer.delayed());
        Term term = goal.origin().terms().get(DelayedGoals.missingInput(goal));
        String name = term instanceof Term.Variable variable
                ? Names.written(variable.name())
                : term.span().text();
        Span place = term.span();
        boolean mayBeTheShells = place.source().text().startsWith("${", place.start() - 2) && !name.equals("_");
        return Diagnostic.error(place, "variable `" + name + "` never gets a value")
                .withNote("`" + goal.show() + "` waits for it")
                .withHelp(ADVICE
                        + (goal.relation() instanceof Relation.Subquery
                                ? "; to make it local to this goal, give it a name that the rest of the rule does not use"
                                : mayBeTheShells ? "; for the shell's variable, write `\\${" + name + "}`" : ""));
    }

    /** The error for an answer that leaves a variable of the query unbound. The term is that variable as written. */
    public static Diagnostic inAnswer(Term term) {
        return Diagnostic.error(
                        term.span(), "`" + term.span().text() + "` never gets a value, so an answer is incomplete")
                .withHelp(ADVICE);
    }

    /** As {@link #inAnswer}, but placed at the head of the rule that leaves the argument at a position open. */
    public static Diagnostic inHead(Solver solver, Predicate predicate, Tuple answer, int position, Term term) {
        for (Instance instance : solver.instances(predicate, answer)) {
            Rule rule = instance.rule();
            for (Map.Entry<String, Arg.Slot> variable : rule.variables().entrySet()) {
                if (variable.getValue().equals(rule.head().get(position))) {
                    String name = Names.written(variable.getKey());
                    Diagnostic atFact = UnquotedFacts.behindArgument(predicate, position);
                    if (atFact != null) {
                        return atFact;
                    }
                    return Diagnostic.error(rule.span(), "variable `" + name + "` never gets a value")
                            .withNote(
                                    term.span(),
                                    "the query leaves it open as `"
                                            + term.span().text() + "`, so " + answer.show(predicate.name())
                                            + " names no one image")
                            .withHelp(ADVICE);
                }
            }
        }
        return inAnswer(term);
    }
}
