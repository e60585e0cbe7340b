package dev.modus.internal.solve.prover;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.solver.Answer;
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
    private final Map<Predicate, Map<Tuple, Claim>> unmerged = new HashMap<>();
    private final Map<Predicate, Map<Tuple, Claim>> merged = new HashMap<>();
    private final List<Claim> claims = new ArrayList<>();

    private Prover(Solver solver, Budget budget) {
        this.solver = solver;
        this.budget = budget;
    }

    /**
     * Proves answers that the solver has found.
     *
     * @param withLogic whether to prove logic goals too. They add no step, so a plan needs them only to break a tie.
     * @return a claim for each answer
     */
    public static List<Claim> prove(
            Solver solver, Budget budget, Predicate predicate, List<Tuple> answers, boolean withLogic) {
        Prover prover = new Prover(solver, budget);
        List<Claim> roots = new ArrayList<>(answers.size());
        for (Tuple answer : answers) {
            roots.add(prover.claim(predicate, answer, false));
        }
        prover.deriveFrom(0, withLogic);
        if (!withLogic && prover.claims.stream().anyMatch(TieBreaker::dependsOnLogic)) {
            prover.addLogic();
        }
        TieBreaker.choose(roots, prover.claims);
        return roots;
    }

    /** Derives the claims from an index on, and those that they lead to, and keeps their cheapest derivations. */
    private void deriveFrom(int first, boolean withLogic) {
        for (int i = first; i < claims.size(); i++) {
            derive(claims.get(i), withLogic);
        }
        Costs.settle(claims.subList(first, claims.size()));
    }

    /** Adds the logic premises to the cheapest derivations. Logic is free, so the costs found so far stay right. */
    private void addLogic() {
        int firstLogic = claims.size();
        for (int i = 0; i < firstLogic; i++) {
            for (Derivation derivation : claims.get(i).derivations) {
                for (Part.Call call : derivation.rule().calls()) {
                    if (isLogic(call)) {
                        addPremise(derivation, call);
                    }
                }
            }
        }
        deriveFrom(firstLogic, true);
    }

    private void derive(Claim claim, boolean withLogic) {
        for (Instance instance : solver.instances(claim.predicate(), claim.args())) {
            Derivation derivation = new Derivation(claim, instance.rule(), instance.values());
            claim.derivations.add(derivation);
            for (Part.Call call : instance.rule().calls()) {
                if (withLogic || !isLogic(call)) {
                    addPremise(derivation, call);
                }
            }
            budget.checkCount(claimsOf(claim.predicate(), claim.merged).size(), instance.rule());
        }
    }

    private void addPremise(Derivation derivation, Part.Call call) {
        boolean inMerge = switch (call.merging()) {
            case AS_CALLER -> derivation.conclusion.merged;
            case MERGED -> true;
            case UNMERGED -> false;
        };
        Tuple args = derivation.argumentsOf(call);
        for (Tuple premise : call.repeated() ? rounds(call.predicate(), args) : List.of(args)) {
            derivation.setPremise(call, claim(call.predicate(), premise, inMerge));
        }
    }

    /** The answers of an {@code ::each}, in code point order. */
    private List<Tuple> rounds(Predicate layers, Tuple shared) {
        return solver.tabledAnswers(layers, new Relation.Each(layers).call(shared)).stream()
                .map(Answer::args)
                .sorted()
                .toList();
    }

    private static boolean isLogic(Part.Call call) {
        return call.predicate().kind() == Kind.LOGIC;
    }

    private Claim claim(Predicate predicate, Tuple args, boolean inMerge) {
        Claim fresh = new Claim(predicate, args, inMerge);
        Claim known = claimsOf(predicate, inMerge).putIfAbsent(args, fresh);
        if (known != null) {
            return known;
        }
        claims.add(fresh);
        return fresh;
    }

    private Map<Tuple, Claim> claimsOf(Predicate predicate, boolean inMerge) {
        return (inMerge ? merged : unmerged).computeIfAbsent(predicate, first -> new HashMap<>());
    }
}
