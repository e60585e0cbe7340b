package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The rules of one name and arity, and what is known about calling them. It no longer changes once compiled. */
public final class Predicate implements Relation {
    /** Why a predicate exists. */
    public enum Role {
        /** The program defines it. */
        NAMED,
        /** The predicate stands for a part of a rule, such as a disjunction. Proofs do not show it. */
        HELPER,
        /** The predicate is a helper for a query, a negation or an aggregate. Its caller will bind nothing more. */
        CLOSED
    }

    private final String name;
    private final int arity;
    private final Kind kind;
    private final Role role;
    final List<Rule> rules = new ArrayList<>(1);
    final List<Goal> dependencies = new ArrayList<>(1);
    // These errors are made on demand, because suggestions are slow to find and most queries reach no unknown name.
    final List<Supplier<Diagnostic>> unknownNames = new ArrayList<>(0);
    int stratum = -1;
    boolean recursive;
    boolean computes;
    boolean mayDiverge;
    private boolean table = true;
    private RowIndex<Rule> index = new RowIndex<>(List.of(), Rule::head);

    Predicate(String name, int arity, Kind kind, Role role) {
        this.name = name;
        this.arity = arity;
        this.kind = kind;
        this.role = role;
    }

    void add(Rule rule) {
        rules.add(rule);
        table &= rule.isFact();
    }

    void seal() {
        index = new RowIndex<>(rules, Rule::head);
    }

    /** Its name; for a helper, that of the rule it is part of. */
    public String name() {
        return name;
    }

    public int arity() {
        return arity;
    }

    public Kind kind() {
        return kind;
    }

    public Role role() {
        return role;
    }

    /** The rules, in written order. */
    public List<Rule> rules() {
        return rules;
    }

    /** The rules whose heads may match a call. */
    public List<Rule> candidates(Tuple call) {
        return index.candidates(call);
    }

    /** Whether all its rules are facts. */
    public boolean isTable() {
        return table;
    }

    /** Predicates that call each other have the same stratum; any other callee has a lower one. */
    public int stratum() {
        return stratum;
    }

    public boolean isRecursive() {
        return recursive;
    }

    /** Whether a call can reach a recursion that computes new strings, and so may never end. */
    public boolean mayDiverge() {
        return mayDiverge;
    }

    /** A call is always ready. If some of its goals lack an input, its answers carry them as delayed goals. */
    @Override
    public boolean isReady(Tuple args) {
        return true;
    }

    @Override
    public boolean computesStrings() {
        return computes;
    }

    /** Whether one of its own rules calls something that does not exist. */
    public boolean callsUnknownName() {
        return !unknownNames.isEmpty();
    }

    /** The predicates that its rules call, negate or aggregate. */
    public List<Predicate> callees() {
        List<Predicate> callees = new ArrayList<>(dependencies.size());
        for (Goal goal : dependencies) {
            callees.add(calleeOf(goal));
        }
        return callees;
    }

    static Predicate calleeOf(Goal dependency) {
        return dependency.relation() instanceof Subquery subquery
                ? subquery.predicate()
                : (Predicate) dependency.relation();
    }
}
