package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Renumbering;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a rule: the values found so far, and the goals still to prove. A frame is copied wherever the search
 * branches, so nothing is ever undone, and a suspended search is just a frame that is kept.
 */
final class Frame implements UnaryOperator<Arg> {
    final Rule rule;

    /**
     * The table that gets the frame's answers. It is null for the start of a search, whose frames go to the solver's
     * caller.
     */
    final @Nullable Table table;

    /** Whether the caller may still bind the head's variables, so that a costly call should be delayed until then. */
    final boolean mayDelay;

    // An unbound variable holds null. A variable that is unified with another holds that other variable.
    private @Nullable Arg[] slots;
    // Copies of the frame share this list, so it is replaced and never changed.
    private List<Goal> pending;

    private Frame(Rule rule, @Nullable Table table, boolean mayDelay, @Nullable Arg[] slots, List<Goal> pending) {
        this.rule = rule;
        this.table = table;
        this.mayDelay = mayDelay;
        this.slots = slots;
        this.pending = pending;
    }

    /** Starts on a rule; null when its head does not match the call. */
    static @Nullable Frame start(Rule rule, Tuple call, @Nullable Table table, boolean mayDelay) {
        int own = rule.variables().size();
        Frame frame = new Frame(rule, table, mayDelay, new Arg[own + call.slots()], rule.goals());
        return frame.unify(rule.head(), call, own) ? frame : null;
    }

    List<Goal> pending() {
        return pending;
    }

    Goal take(int index) {
        Goal goal = pending.get(index);
        if (pending.size() == 1) {
            pending = List.of();
        } else if (index == 0 || index == pending.size() - 1) {
            pending = index == 0 ? pending.subList(1, pending.size()) : pending.subList(0, index);
        } else {
            pending = new ArrayList<>(pending);
            pending.remove(index);
        }
        return goal;
    }

    Frame withPending(List<Goal> goals) {
        return new Frame(rule, table, mayDelay, copyOfSlots(slots.length), goals);
    }

    /** A copy that proves these goals and gives its answers to no table. */
    Frame detached(List<Goal> goals) {
        return new Frame(rule, null, false, copyOfSlots(slots.length), goals);
    }

    /** The argument's string, or the unbound variable that it stands for. */
    @Override
    public Arg apply(Arg arg) {
        Arg current = arg;
        while (current instanceof Arg.Slot slot) {
            Arg next = slots[slot.index()];
            if (next == null) {
                break;
            }
            current = next;
        }
        return current;
    }

    @Nullable
    String text(Arg arg) {
        return apply(arg) instanceof Arg.Value value ? value.text() : null;
    }

    /** The numbers of the unbound variables that the arguments stand for. */
    BitSet unbound(Tuple args) {
        BitSet variables = new BitSet();
        for (int i = 0; i < args.size(); i++) {
            if (apply(args.get(i)) instanceof Arg.Slot slot) {
                variables.set(slot.index());
            }
        }
        return variables;
    }

    /** The arguments with their values filled in and the other variables renumbered: the key of a table. */
    Tuple call(Tuple args) {
        return args.map(new Renumbering(this));
    }

    boolean unify(Arg first, Arg second) {
        Arg a = apply(first);
        Arg b = apply(second);
        if (a.equals(b)) {
            return true;
        } else if (b instanceof Arg.Slot slot) {
            slots[slot.index()] = a;
        } else if (a instanceof Arg.Slot slot) {
            slots[slot.index()] = b;
        } else {
            return false;
        }
        return true;
    }

    /** Whether the goal calls into the recursion that this frame belongs to. Its answers then depend on this frame. */
    boolean isRecursiveCall(Goal goal) {
        return table != null
                && goal.relation() instanceof Predicate callee
                && callee.stratum() == table.predicate.stratum();
    }

    /** A copy in which the arguments are a fact's, or null if they cannot be. */
    @Nullable
    Frame match(Tuple args, Tuple fact) {
        Frame next = withPending(pending);
        return next.unify(args, fact, 0) ? next : null;
    }

    /** A copy in which the arguments are an answer's and its delayed goals are pending, or null if they cannot be. */
    @Nullable
    Frame match(Tuple args, Answer answer) {
        Frame next = withPending(pending);
        int offset = next.adopt(answer.delayed(), answer.slots());
        return next.unify(args, answer.args(), offset) ? next : null;
    }

    /**
     * Adds goals whose variables are numbered apart from this frame's. Returns the new number of their first variable.
     */
    int adopt(List<Goal> goals, int variables) {
        int offset = slots.length;
        if (variables > 0) {
            slots = copyOfSlots(offset + variables);
        }
        if (!goals.isEmpty()) {
            pending = new ArrayList<>(pending);
            for (Goal goal : goals) {
                pending.add(goal.map(arg -> shift(arg, offset)));
            }
        }
        return offset;
    }

    /** Unlike {@code clone} and {@code Arrays.copyOf}, this is fast without Java's optimising compiler too. */
    private @Nullable Arg[] copyOfSlots(int size) {
        @Nullable Arg[] copy = new Arg[size];
        System.arraycopy(slots, 0, copy, 0, slots.length);
        return copy;
    }

    private boolean unify(Tuple own, Tuple foreign, int offset) {
        for (int i = 0; i < own.size(); i++) {
            if (!unify(own.get(i), shift(foreign.get(i), offset))) {
                return false;
            }
        }
        return true;
    }

    private static Arg shift(Arg arg, int offset) {
        return arg instanceof Arg.Slot slot ? new Arg.Slot(slot.index() + offset) : arg;
    }
}
