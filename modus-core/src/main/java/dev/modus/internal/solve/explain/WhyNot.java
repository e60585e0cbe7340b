package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.builtin.Builtins;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.solver.FailureSearch;
import dev.modus.internal.solve.solver.FailureSearch.Failure;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic.Note;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Explains why a rule has no answer. It follows the clause that got furthest into the call that failed there, and
 * repeats this until it reaches one goal to blame.
 */
public final class WhyNot {
    private static final int MOST_CLAUSES = 200;
    private static final int MOST_LINKS = 8;
    private static final int MOST_ALTERNATIVES = 2;

    /** The goal that is to blame, with notes on the calls that led to it. */
    public record Explanation(Span culprit, List<Note> notes) {}

    private final Solver solver;
    private final Set<List<Object>> visited = new HashSet<>();
    private final List<Note> chain = new ArrayList<>();
    private final List<Note> alternatives = new ArrayList<>();

    private WhyNot(Solver solver) {
        this.solver = solver;
    }

    /** Explains why a rule gives a call no answer. */
    public static Explanation explain(Solver solver, Rule rule, Tuple call) {
        return new WhyNot(solver).follow(Objects.requireNonNull(furthest(solver, rule, call)));
    }

    /** The condition of an if goes first, so that a branch which was not taken is never blamed. */
    private static @Nullable Failure furthest(Solver solver, Rule rule, Tuple call) {
        return FailureSearch.furthest(solver, rule, call, goal -> Guards.isCondition(rule, goal));
    }

    private Explanation follow(Failure first) {
        Failure failure = first;
        List<Failure> siblings = List.of(first);
        String caller = null;
        while (true) {
            Predicate callee = failure.goal().relation() instanceof Predicate predicate ? predicate : null;
            boolean named = callee != null && callee.role() == Predicate.Role.NAMED;
            List<Failure> inside = callee == null || callee.isTable() || !visited.add(key(failure))
                    ? List.of()
                    : failures(callee, failure.call());
            if (caller != null && (named || inside.isEmpty())) {
                chain.add(new Note(
                        caller + " needs " + shown(failure.goal()),
                        failure.goal().span()));
            }
            List<String> expected = expectedValues(failure, siblings);
            noteAlternatives(failure, siblings, expected);
            if (inside.isEmpty()) {
                return new Explanation(failure.goal().span(), story(verdict(failure, expected)));
            }
            caller = named ? failure.goal().show() : caller;
            siblings = inside;
            failure = inside.stream().max(Comparator.comparingInt(this::score)).orElseThrow();
        }
    }

    private List<Failure> failures(Predicate callee, Tuple call) {
        List<Failure> failures = new ArrayList<>();
        for (Rule rule : callee.candidates(call)) {
            Failure failure = failures.size() < MOST_CLAUSES ? furthest(solver, rule, call) : null;
            if (failure != null) {
                failures.add(failure);
            }
        }
        return failures;
    }

    /**
     * Scores a failure as an explanation. A failed equality mostly means that this was the wrong branch, and a
     * recursive call of what is being explained adds nothing. Nor does the branch that a condition did not take.
     */
    private int score(Failure failure) {
        boolean isCall = failure.goal().relation() instanceof Predicate;
        return (isCall && visited.contains(key(failure))) || Guards.isCondition(failure.rule(), failure.goal())
                ? -1
                : 2 * failure.progress() + (isCall ? 1 : 0);
    }

    private static List<Object> key(Failure failure) {
        return List.of(failure.goal().relation(), failure.call());
    }

    /** When branches such as {@code M = "debug"} all reject one value, this lists the values that they would accept. */
    private static List<String> expectedValues(Failure failure, List<Failure> siblings) {
        String given = equalitySide(failure.goal(), false);
        return siblings.stream()
                .filter(sibling -> given != null && given.equals(equalitySide(sibling.goal(), false)))
                .map(sibling -> Objects.requireNonNull(equalitySide(sibling.goal(), true)))
                .distinct()
                .toList();
    }

    /**
     * Shows an equality with its variable's name, since {@code Mode = "debug"} says more than {@code "release" =
     * "debug"}.
     */
    private static String shown(Goal goal) {
        return equalitySide(goal, true) == null
                ? goal.show()
                : Printer.CANONICAL.print(goal.origin().syntax());
    }

    /** For a goal such as {@code Mode = "debug"}, returns either the constant or the variable's value. */
    private static @Nullable String equalitySide(Goal goal, boolean constant) {
        List<Term> terms = goal.origin().terms();
        if (goal.relation() != Relation.Primitive.EQUAL
                || terms.get(0) instanceof Term.Constant == terms.get(1) instanceof Term.Constant) {
            return null;
        }
        return goal.args().text(terms.get(0) instanceof Term.Constant == constant ? 0 : 1);
    }

    private void noteAlternatives(Failure chosen, List<Failure> siblings, List<String> expected) {
        for (Failure sibling : siblings) {
            String wanted = equalitySide(sibling.goal(), true);
            boolean wrongBranch =
                    wanted != null && (expected.contains(wanted) || sibling.progress() < chosen.progress());
            if (sibling.rule().order() != chosen.rule().order() && !wrongBranch && score(sibling) >= 0) {
                alternatives.add(
                        0,
                        new Note(
                                "another way fails at " + shown(sibling.goal()),
                                sibling.goal().span()));
            }
        }
    }

    private List<Note> verdict(Failure failure, List<String> expected) {
        Goal goal = failure.goal();
        String fails = goal.show() + " fails";
        List<Note> notes = new ArrayList<>();
        if (goal.relation() instanceof Predicate callee) {
            boolean circular =
                    !callee.isTable() && !failures(callee, failure.call()).isEmpty();
            notes.addAll(
                    circular
                            ? List.of(new Note(fails + ": only itself could prove it", null))
                            : NearestFacts.describe(callee, failure.call(), fails));
        } else if (goal.relation() instanceof Relation.Negation negation
                && goal.origin().syntax() instanceof Expression.Not) {
            notes.add(counterexample(negation.predicate(), failure.call(), fails));
        } else if (goal.relation() instanceof Relation.Aggregate
                && failure.call().firstVariable() >= 0) {
            notes.add(new Note(fails + ": there is no value to choose from", null));
        } else if (!expected.isEmpty()) {
            String given = Objects.requireNonNull(equalitySide(goal, false));
            String known = expected.size() > 1 ? "; known: " + NearestFacts.nearestValues(given, expected) : "";
            notes.add(new Note(shown(goal) + " fails for " + Text.quote(given) + known, null));
        } else {
            notes.add(new Note(fails + misfit(goal), null));
        }
        List<String> others = failure.others().stream()
                .map(Goal::show)
                .filter(other -> !other.equals(goal.show()))
                .distinct()
                .toList();
        if (!others.isEmpty()) {
            String more = others.size() > 2 ? " and " + (others.size() - 2) + " more" : "";
            notes.add(new Note(
                    "so does "
                            + String.join(
                                    others.size() > 2 ? ", " : " and ", others.subList(0, Math.min(2, others.size())))
                            + more,
                    null));
        }
        return notes;
    }

    private static String misfit(Goal goal) {
        for (int i = 0;
                goal.relation() instanceof Relation.Computed computed
                        && i < goal.args().size();
                i++) {
            String text = goal.args().text(i);
            String needed = text == null ? null : Builtins.unmetNeed(computed.builtin(), text);
            if (text != null && needed != null) {
                return ": " + Text.quote(text) + " is no " + needed;
            }
        }
        return "";
    }

    /** Shows the values with which the negated goals hold. */
    private Note counterexample(Predicate negated, Tuple call, String fails) {
        Rule rule = negated.rules().get(0);
        Tuple values = solver.instances(negated, call).get(0).values();
        List<String> goals = rule.goals().stream()
                .map(goal -> goal.map(values::valueOf).show())
                .toList();
        return new Note(fails + ", because this holds: " + String.join(", ", goals), null);
    }

    private List<Note> story(List<Note> verdict) {
        List<Note> notes = new ArrayList<>(chain);
        if (notes.size() > MOST_LINKS) {
            List<Note> middle = notes.subList(MOST_LINKS / 2, notes.size() - MOST_LINKS / 2);
            Note gap = new Note("... and so on through " + Text.count(middle.size(), "more rule") + " ...", null);
            middle.clear();
            middle.add(gap);
        }
        notes.addAll(verdict);
        notes.addAll(alternatives.subList(0, Math.min(alternatives.size(), MOST_ALTERNATIVES)));
        return notes;
    }
}
