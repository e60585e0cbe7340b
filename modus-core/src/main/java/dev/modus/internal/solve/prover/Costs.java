package dev.modus.internal.solve.prover;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.TreeMap;

/** Finds the least number of layers that proves each claim: Knuth's form of Dijkstra's algorithm for AND/OR graphs. */
final class Costs {
    private final TreeMap<BigInteger, Deque<Derivation>> ready = new TreeMap<>();

    private Costs() {}

    /** Sets each claim's cost, and leaves it only its cheapest derivations. */
    static void settle(List<Claim> claims) {
        Costs costs = new Costs();
        for (Claim claim : claims) {
            for (Derivation derivation : claim.derivations) {
                costs.offer(derivation);
            }
        }
        costs.run();
        for (Claim claim : claims) {
            claim.derivations.removeIf(each -> each.unsettledPremises > 0 || !each.cost.equals(each.conclusion.cost));
        }
    }

    private void run() {
        while (!ready.isEmpty()) {
            Deque<Derivation> cheapest = ready.firstEntry().getValue();
            Derivation derivation = cheapest.remove();
            if (cheapest.isEmpty()) {
                ready.pollFirstEntry();
            }
            Claim claim = derivation.conclusion;
            if (claim.cost == null) {
                claim.cost = derivation.cost;

                for (Derivation use : claim.uses) {
                    use.cost = use.cost.add(derivation.cost);
                    use.unsettledPremises--;
                    offer(use);
                }
            }
        }
    }

    private void offer(Derivation derivation) {
        if (derivation.unsettledPremises == 0) {
            ready.computeIfAbsent(derivation.cost, cost -> new ArrayDeque<>()).add(derivation);
        }
    }
}
