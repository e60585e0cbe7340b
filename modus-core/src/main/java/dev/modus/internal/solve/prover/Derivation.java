package dev.modus.internal.solve.prover;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.Renumbering;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One rule with a value for each variable, which proves a claim from others. */
public final class Derivation {
    final Claim conclusion;
    private final Rule rule;
    private final Tuple values;
    // There is one premise for each call of the rule. That of a logic call is null unless logic is being proved too.
    private final @Nullable Claim[] premises;

    // The call of an `::each` has any number of premises. They are kept here, by the call's index.
    private Map<Integer, List<Claim>> rounds = Map.of();

    BigInteger cost;
    int unsettledPremises;

    Derivation(Claim conclusion, Rule rule, Tuple values) {
        this.conclusion = conclusion;
        this.rule = rule;
        this.values = values;
        this.premises = new Claim[rule.calls().size()];
        this.cost = BigInteger.valueOf(conclusion.merged ? 0 : rule.layers());
    }

    /** The arguments that one of the rule's calls has in this derivation. */
    Tuple argumentsOf(Part.Call call) {
        return call.args().map(new Renumbering(values::valueOf));
    }

    void setPremise(Part.Call call, Claim premise) {
        if (call.repeated()) {
            rounds = rounds.isEmpty() ? new HashMap<>() : rounds;
            rounds.computeIfAbsent(call.index(), first -> new ArrayList<>()).add(premise);
        } else {
            premises[call.index()] = premise;
        }
        premise.uses.add(this);
        unsettledPremises++;
    }

    public Rule rule() {
        return rule;
    }

    /** The value of one of the rule's variables; null if the proof needs none. */
    public @Nullable String valueOf(String variable) {
        Arg.Slot slot = rule.variables().get(variable);
        return slot == null ? null : values.text(slot.index());
    }

    public Claim premise(Part.Call call) {
        return Objects.requireNonNull(premises[call.index()]);
    }

    /** The one premise of a call, or for an {@code ::each} those of its rounds, in order. */
    public List<Claim> premisesOf(Part.Call call) {
        return call.repeated() ? rounds.getOrDefault(call.index(), List.of()) : List.of(premise(call));
    }

    /** The images and layers among the premises, in written order. */
    public List<Claim> buildPremises() {
        List<Claim> all = premises();
        all.removeIf(premise -> premise.predicate().kind() == Kind.LOGIC);
        return all;
    }

    List<Claim> premises() {
        List<Claim> present = new ArrayList<>(0);
        for (int i = 0; i < premises.length; i++) {
            Claim premise = premises[i];
            if (premise != null) {
                present.add(premise);
            } else if (!rounds.isEmpty()) {
                present.addAll(rounds.getOrDefault(i, List.of()));
            }
        }
        return present;
    }
}
