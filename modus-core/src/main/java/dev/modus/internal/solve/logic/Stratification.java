package dev.modus.internal.solve.logic;

import dev.modus.internal.util.Graphs;
import dev.modus.source.Diagnostic;
import java.util.List;
import java.util.function.Consumer;

/**
 * Sorts predicates into strata. Those that call each other share a stratum, and a negated or aggregated predicate must
 * be in a lower one than its user, so that its answers are complete first.
 */
final class Stratification {
    private Stratification() {}

    /** Numbers the strata of new predicates from {@code first} on, and returns the next free number. */
    static int assign(List<Predicate> predicates, int first, Consumer<Diagnostic> errors) {
        int next = first;
        for (List<Predicate> stratum : Graphs.components(predicates, Stratification::newCallees)) {
            for (Predicate member : stratum) {
                member.stratum = next;
            }
            next++;
            refuseRecursionThroughSubquery(stratum, errors);
            classify(stratum);
        }
        return next;
    }

    private static List<Predicate> newCallees(Predicate caller) {
        List<Predicate> callees = caller.callees();
        callees.removeIf(callee -> callee.stratum >= 0);
        return callees;
    }

    private static void refuseRecursionThroughSubquery(List<Predicate> stratum, Consumer<Diagnostic> errors) {
        for (Predicate member : stratum) {
            for (Goal goal : member.dependencies) {
                if (goal.relation() instanceof Relation.Subquery subquery
                        && subquery.predicate().stratum == member.stratum) {
                    errors.accept(
                            cycle(member, goal, Graphs.shortestPath(subquery.predicate(), member, Predicate::callees)));
                    return;
                }
            }
        }
    }

    private static Diagnostic cycle(Predicate member, Goal subquery, List<Predicate> wayBack) {
        boolean negated = subquery.relation() instanceof Relation.Negation;
        Diagnostic error = Diagnostic.error(
                        subquery.span(),
                        "`" + member.name() + "` depends on itself through "
                                + (negated
                                        ? "a negation"
                                        : subquery.relation() instanceof Relation.Each
                                                ? "`::each`, an aggregate"
                                                : "an aggregate"))
                .withHelp("break the cycle: what is " + (negated ? "negated" : "aggregated")
                        + " must not need the rule that does it");
        StringBuilder names = new StringBuilder(member.name()).append(negated ? " -> !" : " -> all of ");
        String arrow = "";
        for (int i = 1; i < wayBack.size(); i++) {
            Predicate callee = wayBack.get(i);
            if (callee.role() == Predicate.Role.NAMED) {
                names.append(arrow).append(callee.name());
                arrow = " -> ";
                for (Goal call : wayBack.get(i - 1).dependencies) {
                    if (Predicate.calleeOf(call).equals(callee) && error.notes().size() < 10) {
                        error = error.withNote(
                                call.span(), "`" + call.origin().rule() + "` needs `" + callee.name() + "`");
                        break;
                    }
                }
            }
        }
        return error.withNote("the cycle: " + names);
    }

    private static void classify(List<Predicate> stratum) {
        boolean recursive = false;
        boolean computes = false;
        boolean mayDiverge = false;
        for (Predicate member : stratum) {
            for (Rule rule : member.rules) {
                for (Goal goal : rule.goals()) {
                    Relation relation = goal.relation();
                    if (relation instanceof Predicate callee) {
                        recursive |= callee.stratum == member.stratum;
                        mayDiverge |= callee.mayDiverge;
                    }
                    computes |= relation.computesStrings();
                    mayDiverge |= relation instanceof Relation.Subquery subquery && subquery.predicate().mayDiverge;
                }
            }
        }
        for (Predicate member : stratum) {
            member.recursive = recursive;
            member.computes = computes;
            member.mayDiverge = mayDiverge || (recursive && computes);
        }
    }
}
