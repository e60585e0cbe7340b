package dev.modus.internal.solve.prover;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Renumbering;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.solve.solver.Instance;
import dev.modus.internal.solve.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Works back from answers to every claim that a proof of them can use, and chooses a derivation for each. */
public final class Prover {
    private final Solver solver;
    private final Budget budget;
    private final boolean withLogic;
    private final Map<Predicate, Map<Tuple, Claim>> unmerged = new HashMap<>();
    private final Map<Predicate, Map<Tuple, Claim>> merged = new HashMap<>();
    private final List<Claim> claims = new ArrayList<>();

    private Prover(Solver solver, Budget budget, boolean withLogic) {
        this.solver = solver;
        this.budget = budget;
        this.withLogic = withLogic;
    }

    /**
     * Proves answers that the solver has found.
     *
     * @param withLogic whether the proofs of logic goals are wanted too; a plan does without them
     * @return a claim for each answer
     */
    public static List<Claim> prove(
            Solver solver, Budget budget, Predicate predicate, List<Tuple> answers, boolean withLogic) {
        Prover prover = new Prover(solver, budget, withLogic);
        List<Claim> roots = new ArrayList<>(answers.size());
        for (Tuple answer : answers) {
            roots.add(prover.claim(predicate, answer, false));
        }
        for (int i = 0; i < prover.claims.size(); i++) {
            prover.derive(prover.claims.get(i));
        }
        Costs.settle(prover.claims);
        if (!withLogic && prover.claims.stream().anyMatch(WrittenOrder::dependsOnLogic)) {
            // Rare, and the solver's tables are kept, so starting again is cheaper than always proving the logic.
            return prove(solver, budget, predicate, answers, true);
        }
        WrittenOrder.choose(roots);
        return roots;
    }

    private void derive(Claim claim) {
        for (Instance instance : solver.instances(claim.predicate(), claim.args())) {
            Derivation derivation = new Derivation(claim, instance.rule(), instance.values());
            claim.derivations.add(derivation);
            for (Part.Call call : instance.rule().calls()) {
                if (withLogic || call.predicate().kind() != Kind.LOGIC) {
                    Tuple args = call.args().map(new Renumbering(instance.values()::valueOf));
                    boolean inMerge = call.merging() == Part.Merging.AS_CALLER
                            ? claim.merged
                            : call.merging() == Part.Merging.MERGED;
                    derivation.setPremise(call, claim(call.predicate(), args, inMerge));
                }
            }
            budget.checkCount(claimsOf(claim.predicate(), claim.merged).size(), instance.rule());
        }
    }

    private Claim claim(Predicate predicate, Tuple args, boolean inMerge) {
        return claimsOf(predicate, inMerge).computeIfAbsent(args, first -> {
            Claim claim = new Claim(predicate, args, inMerge);
            claims.add(claim);
            return claim;
        });
    }

    private Map<Tuple, Claim> claimsOf(Predicate predicate, boolean inMerge) {
        return (inMerge ? merged : unmerged).computeIfAbsent(predicate, first -> new HashMap<>());
    }
}
