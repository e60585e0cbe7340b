package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.builtin.Builtins;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The predicates whose answers can differ from one build to the next, such as those that read a parameter. */
final class VaryingPredicates {
    private final Set<Predicate> predicates = new HashSet<>();

    VaryingPredicates(RuleBase program) {
        List<Predicate> calleesFirst = program.predicates().stream()
                .sorted(Comparator.comparingInt(Predicate::stratum))
                .toList();
        calleesFirst.stream()
                .filter(predicate -> predicate.role() == Predicate.Role.NAMED
                        && predicate.arity() == 1
                        && program.parameters().contains(predicate.name()))
                .forEach(predicates::add);
        for (int known = -1; known < predicates.size(); ) {
            known = predicates.size();
            for (Predicate predicate : calleesFirst) {
                if (predicate.callsUnknownName()
                        || (!predicate.isTable() && predicate.rules().stream().anyMatch(this::includes))) {
                    predicates.add(predicate);
                }
            }
        }
    }

    boolean includes(Predicate predicate) {
        return predicates.contains(predicate);
    }

    boolean includes(Rule rule) {
        for (Goal goal : rule.goals()) {
            Relation relation =
                    goal.relation() instanceof Relation.Subquery subquery ? subquery.predicate() : goal.relation();
            if ((relation instanceof Predicate callee && predicates.contains(callee))
                    || (relation instanceof Relation.Computed computed
                            && Builtins.PLATFORMS.contains(computed.builtin().word()))) {
                return true;
            }
        }
        return false;
    }
}
