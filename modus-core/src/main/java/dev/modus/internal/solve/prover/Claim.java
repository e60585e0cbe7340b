package dev.modus.internal.solve.prover;

import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Tuple;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A node of the proof graph: a goal that is known to hold, such as {@code app("dev")}, with the ways to derive it. */
public final class Claim {
    private final Predicate predicate;
    private final Tuple args;

    /**
     * Whether the goal is inside a merge. There only the sources of copies cost anything, so another derivation may be
     * the cheapest.
     */
    final boolean merged;

    /** This holds all derivations at first. Once the cost is known, only the cheapest remain. */
    final List<Derivation> derivations = new ArrayList<>(1);

    final List<Derivation> uses = new ArrayList<>(0);

    @Nullable
    BigInteger cost;

    @Nullable
    Derivation chosen;

    boolean mayReachTie;

    Claim(Predicate predicate, Tuple args, boolean merged) {
        this.predicate = predicate;
        this.args = args;
        this.merged = merged;
    }

    public Predicate predicate() {
        return predicate;
    }

    public Tuple args() {
        return args;
    }

    /** Of the cheapest derivations, the one written first. */
    public Derivation chosen() {
        return Objects.requireNonNull(chosen, () -> "no proof was found for " + this);
    }

    /** All the cheapest derivations. */
    public List<Derivation> cheapest() {
        return derivations;
    }

    /** Whether this claim or one behind it may have several cheapest derivations. */
    public boolean mayReachTie() {
        return mayReachTie;
    }

    @Override
    public String toString() {
        return args.show(predicate.name());
    }
}
