package dev.modus.internal.solve.prover;

import dev.modus.internal.util.Graphs;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Breaks ties between equally cheap derivations in favour of what is written first. */
final class TieBreaker {
    private TieBreaker() {}

    /**
     * Whether two tied derivations use the same rule. Only the order of the facts behind them can then break the tie.
     */
    static boolean dependsOnLogic(Claim claim) {
        List<Derivation> tied = claim.derivations;
        return tied.size() > 1
                && tied.stream().map(each -> each.rule().order()).distinct().count() < tied.size();
    }

    /** Chooses a derivation for each claim behind the roots, premises first. {@code all} has at least those claims. */
    static void choose(List<Claim> roots, List<Claim> all) {
        if (all.stream().allMatch(claim -> claim.derivations.size() < 2)) {
            // Most queries have no tie, and then the order of the claims does not matter.
            all.forEach(claim -> claim.chosen = claim.derivations.isEmpty() ? null : claim.derivations.get(0));
            return;
        }
        for (List<Claim> component : Graphs.components(roots, TieBreaker::premisesOf)) {
            if (component.size() == 1) {
                component.get(0).chosen = firstGrounded(component.get(0));
            } else {
                chooseInRounds(component);
            }
            component.forEach(claim -> claim.mayReachTie = true);
        }
    }

    /**
     * Chooses derivations for claims that prove each other at no cost. Each round builds only on the rounds before it,
     * so no proof is circular, and none depends on where the query entered the cycle.
     */
    private static void chooseInRounds(List<Claim> cycle) {
        Set<Claim> unproved = new HashSet<>(cycle);
        for (Set<Claim> candidates = Set.copyOf(cycle); !candidates.isEmpty(); ) {
            Map<Claim, Derivation> round = new HashMap<>();
            for (Claim claim : candidates) {
                Derivation first = firstGrounded(claim);
                if (first != null) {
                    round.put(claim, first);
                }
            }
            round.forEach((claim, derivation) -> claim.chosen = derivation);
            round.keySet().forEach(unproved::remove);
            candidates = round.keySet().stream()
                    .flatMap(claim -> claim.uses.stream())
                    .map(use -> use.conclusion)
                    .filter(unproved::contains)
                    .collect(Collectors.toSet());
        }
    }

    private static @Nullable Derivation firstGrounded(Claim claim) {
        Derivation first = null;
        for (Derivation candidate : claim.derivations) {
            if (isGrounded(candidate) && (first == null || precedes(candidate, first))) {
                first = candidate;
            }
        }
        return first;
    }

    private static List<Claim> premisesOf(Claim claim) {
        List<Claim> premises = new ArrayList<>(0);
        for (Derivation derivation : claim.derivations) {
            premises.addAll(derivation.premises());
        }
        return premises;
    }

    private static boolean isGrounded(Derivation derivation) {
        for (Claim premise : derivation.premises()) {
            if (premise.chosen == null) {
                return false;
            }
        }
        return true;
    }

    /** Compares the clauses of two proofs from the top down and from left to right, up to the first that differ. */
    private static boolean precedes(Derivation first, Derivation second) {
        Deque<List<Derivation>> pairs = new ArrayDeque<>(List.of(List.of(first, second)));
        Set<List<Derivation>> compared = new HashSet<>();
        while (!pairs.isEmpty()) {
            List<Derivation> pair = pairs.pop();
            Derivation a = pair.get(0);
            Derivation b = pair.get(1);
            if (!a.rule().predicate().equals(b.rule().predicate())) {
                // An earlier `::each` had more rounds in one proof, so the premises no longer line up.
                return false;
            } else if (a.rule().order() != b.rule().order()) {
                return a.rule().order() < b.rule().order();
            } else if (!a.equals(b) && compared.add(pair)) {
                List<Claim> left = a.premises();
                List<Claim> right = b.premises();
                // With an `::each`, two proofs by one rule can differ in their number of premises.
                for (int i = Math.min(left.size(), right.size()) - 1; i >= 0; i--) {
                    pairs.push(List.of(left.get(i).chosen(), right.get(i).chosen()));
                }
            }
        }
        return false;
    }
}
