package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Predicts what a call will bind, given which of its arguments are bound. This is abstract interpretation: it runs the
 * rules on "bound or not" in place of strings. It starts from the best case, and weakens its assumptions until they
 * hold for every rule.
 */
final class ModeAnalysis {
    /** The prediction for one predicate, called with one set of positions bound. */
    static final class Mode {
        private final Predicate predicate;
        private final long given;
        private final Set<Mode> dependents = new LinkedHashSet<>();

        /** The positions that some answer may leave unbound. */
        private final BitSet open = new BitSet();

        /** Whether some answer may hold a delayed goal. If not, none will. */
        boolean mayLeaveDelayed;

        /**
         * Whether the call reaches a recursion that computes strings with no bound argument to limit it, and so may
         * never end.
         */
        boolean unguarded;

        private Mode(Predicate predicate, long given) {
            this.predicate = predicate;
            this.given = given;
        }

        boolean bindsAll() {
            return open.isEmpty();
        }

        boolean bindsAny() {
            return open.cardinality() < predicate.arity() - Long.bitCount(given);
        }
    }

    private final Map<Predicate, Map<Long, Mode>> known = new HashMap<>();
    private final Deque<Mode> doubtful = new ArrayDeque<>();

    /** {@code given} has a bit for each bound position. */
    Mode of(Predicate predicate, long given) {
        Mode mode = assume(predicate, given);
        while (!doubtful.isEmpty()) {
            Mode next = doubtful.pop();
            boolean worse = false;
            for (Rule rule : next.predicate.rules()) {
                worse |= !rule.isFact() && new Rehearsal(rule, next).worsensMode();
            }
            if (worse) {
                doubtful.addAll(next.dependents);
            }
        }
        return mode;
    }

    private Mode assume(Predicate predicate, long given) {
        Map<Long, Mode> modes = known.computeIfAbsent(predicate, first -> new HashMap<>(2));
        Mode mode = modes.get(given);
        if (mode == null) {
            mode = new Mode(predicate, given);
            modes.put(given, mode);
            doubtful.push(mode);
        }
        return mode;
    }

    /**
     * One rule, run under a mode. Like the solver, it makes a call that may not end only when no other goal binds
     * anything.
     */
    private final class Rehearsal {
        private final Rule rule;
        private final Mode mode;
        private final BitSet bound = new BitSet();
        private boolean unguarded;

        Rehearsal(Rule rule, Mode mode) {
            this.rule = rule;
            this.mode = mode;
            for (int i = 0; i < Math.min(rule.head().size(), Long.SIZE); i++) {
                if ((mode.given >>> i & 1) != 0) {
                    bind(rule.head().get(i));
                }
            }
        }

        boolean worsensMode() {
            for (boolean progress = true; progress; ) {
                progress = pass(false) || pass(true);
            }
            boolean waits = false;
            for (Goal goal : rule.goals()) {
                waits |= mayLeaveDelayed(goal);
            }
            boolean worse = (waits && !mode.mayLeaveDelayed) || (unguarded && !mode.unguarded);
            mode.mayLeaveDelayed |= waits;
            mode.unguarded |= unguarded;
            for (int i = 0; i < rule.head().size(); i++) {
                if (!isBound(rule.head().get(i)) && !mode.open.get(i)) {
                    mode.open.set(i);
                    worse = true;
                }
            }
            return worse;
        }

        /** Returns whether a variable was bound. Of the risky calls, it stops after the first that binds one. */
        private boolean pass(boolean risky) {
            int before = bound.cardinality();
            for (Goal goal : rule.goals()) {
                Tuple args = shape(goal.args());
                if (args.firstVariable() >= 0) {
                    if (goal.relation() instanceof Predicate callee) {
                        call(callee, goal.args(), assumed(callee, args), risky);
                    } else if (goal.relation() == Relation.Primitive.EQUAL
                            ? args.bound() != 0
                            : goal.relation().isReady(args)) {
                        bindAllBut(goal.args(), new BitSet());
                    }
                }
                if (risky && bound.cardinality() > before) {
                    break;
                }
            }
            return bound.cardinality() > before;
        }

        private void call(Predicate callee, Tuple args, Mode called, boolean risky) {
            boolean recurs = callee.stratum() == mode.predicate.stratum() && callee.mayDiverge();
            if (risky || !(recurs || called.unguarded)) {
                unguarded |= called.bindsAny() && (called.unguarded || (recurs && !isSteered(args)));
                bindAllBut(args, called.open);
            }
        }

        /** Whether a recursive call has a bound argument that is not simply passed on from the head. */
        private boolean isSteered(Tuple args) {
            for (int i = 0; i < args.size(); i++) {
                boolean passedOn =
                        i < rule.head().size() && args.get(i).equals(rule.head().get(i));
                if (isBound(args.get(i)) && !passedOn) {
                    return true;
                }
            }
            return false;
        }

        private boolean mayLeaveDelayed(Goal goal) {
            Tuple args = shape(goal.args());
            if (goal.relation() instanceof Predicate callee) {
                return assumed(callee, args).mayLeaveDelayed;
            } else if (goal.relation() instanceof Relation.Subquery subquery && subquery.isReady(args)) {
                Mode inner = assumed(subquery.predicate(), subquery.call(args));
                return inner.mayLeaveDelayed || !inner.bindsAll();
            }
            return !goal.relation().isReady(args);
        }

        private Mode assumed(Predicate callee, Tuple args) {
            Mode assumed = assume(callee, callee.isTable() ? 0 : args.bound());
            assumed.dependents.add(mode);
            return assumed;
        }

        /** The arguments, with a placeholder string for each one that is bound. */
        private Tuple shape(Tuple args) {
            return args.map(arg -> isBound(arg) ? new Arg.Value("") : arg);
        }

        private void bindAllBut(Tuple args, BitSet open) {
            for (int i = open.nextClearBit(0); i < args.size(); i = open.nextClearBit(i + 1)) {
                bind(args.get(i));
            }
        }

        private void bind(Arg arg) {
            if (arg instanceof Arg.Slot slot) {
                bound.set(slot.index());
            }
        }

        private boolean isBound(Arg arg) {
            return !(arg instanceof Arg.Slot slot) || bound.get(slot.index());
        }
    }
}
