package dev.modus.internal.solve.prover;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.util.Graphs;
import dev.modus.proof.Proof;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Turns the chosen derivations into proofs that follow the rules as written, without the helper predicates. */
public final class ProofTrees {
    private final Map<Claim, List<Proof>> shown = new HashMap<>();

    private ProofTrees() {}

    /**
     * Makes a proof for each claim, which must have been proved with its logic. If a claim stands for a query of
     * several goals, {@code query} is the text at the root of its proof.
     */
    public static List<Proof> of(List<Claim> roots, Expression query) {
        ProofTrees trees = new ProofTrees();
        for (Claim claim : Graphs.postOrder(roots, each -> each.chosen().premises(), new HashSet<>())) {
            trees.shown.put(claim, trees.show(claim));
        }
        List<Proof> proofs = new ArrayList<>();
        for (Claim root : roots) {
            List<Proof> goals = Objects.requireNonNull(trees.shown.get(root));
            String text = Printer.withValues(root.chosen()::valueOf).print(query);
            proofs.add(goals.size() == 1 ? goals.get(0) : new Proof(Proof.Type.LOGIC, text, query.span(), goals));
        }
        return proofs;
    }

    private List<Proof> show(Claim claim) {
        Derivation derivation = claim.chosen();
        List<Proof> children = show(derivation.rule().parts(), derivation);
        if (claim.predicate().role() != Predicate.Role.NAMED) {
            return children;
        }
        Proof.Type type = claim.predicate().kind() == Kind.LOGIC ? Proof.Type.LOGIC : Proof.Type.RULE;
        return List.of(new Proof(type, claim.toString(), derivation.rule().span(), children));
    }

    private List<Proof> show(List<Part> parts, Derivation derivation) {
        Printer printer = Printer.withValues(derivation::valueOf);
        List<Proof> proofs = new ArrayList<>();
        for (Part part : parts) {
            proofs.addAll(
                    switch (part.type()) {
                        case CALL ->
                            derivation.premisesOf((Part.Call) part).stream()
                                    .flatMap(premise -> Objects.requireNonNull(shown.get(premise)).stream())
                                    .toList();
                        case CHECK -> List.of(leaf(Proof.Type.LOGIC, ((Part.Check) part).syntax(), printer));
                        case EFFECT -> {
                            Part.Effect effect = (Part.Effect) part;
                            yield List.of(
                                    !effect.operand().isEmpty()
                                            ? operator(effect.syntax(), show(effect.operand(), derivation), printer)
                                            : leaf(Proof.Type.STEP, effect.syntax(), printer));
                        }
                        case EXPANSION -> {
                            Part.Expansion expansion = (Part.Expansion) part;
                            yield List.of(operator(expansion.operator(), show(expansion.body(), derivation), printer));
                        }
                    });
        }
        return proofs;
    }

    private static Proof leaf(Proof.Type type, Expression syntax, Printer printer) {
        return new Proof(type, printer.print(syntax), syntax.span(), List.of());
    }

    private static Proof operator(Expression.Literal syntax, List<Proof> operand, Printer printer) {
        return new Proof(Proof.Type.OPERATOR, "::" + printer.print(syntax), syntax.span(), operand);
    }
}
