package dev.modus.internal.solve.solver;

import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.builtin.Invocation;
import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Culprits;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Relation.Primitive;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Evaluates the goals that call no rule: built-ins, equalities and f-strings. */
final class GoalEvaluator {
    final Platforms platforms;
    final NonVersions nonVersions = new NonVersions();
    private final Budget budget;

    GoalEvaluator(Platforms platforms, Budget budget) {
        this.platforms = platforms;
        this.budget = budget;
    }

    /** Whether a goal with at most one answer holds. It binds the frame's variables in place. */
    boolean holds(Goal goal, Frame frame) {
        Tuple args = goal.args();
        if (goal.relation() instanceof Relation.Format format) {
            return FormatStrings.solve(format, goal, frame, budget);
        } else if (goal.relation() instanceof Relation.Computed computed) {
            List<String> row = invoke(computed.builtin(), goal, frame).get();
            if (row == null) {
                nonVersions.failed(computed.builtin(), goal, frame);
            }
            return row != null && bind(goal, row, frame);
        }
        return switch ((Primitive) goal.relation()) {
            case EQUAL -> frame.unify(args.get(0), args.get(1));
            case DIFFERENT -> !frame.apply(args.get(0)).equals(frame.apply(args.get(1)));
            case BOUND -> true;
        };
    }

    /** The answers of a built-in that can have several. */
    ChoicePoint enumerate(Builtin builtin, Goal goal, Frame frame) {
        Supplier<@Nullable List<String>> rows = invoke(builtin, goal, frame);
        return () -> {
            for (List<String> row = rows.get(); row != null; row = rows.get()) {
                budget.step(frame.rule);
                Frame next = frame.withPending(frame.pending());
                if (bind(goal, row, next)) {
                    return next;
                } else if (budget.hasOverflowed()) {
                    break;
                }
            }
            return null;
        };
    }

    /** Calls a built-in. The supplier gives its answers one by one, and then null. */
    private Supplier<@Nullable List<String>> invoke(Builtin builtin, Goal goal, Frame frame) {
        List<@Nullable String> args = new ArrayList<>(goal.args().size());
        for (int i = 0; i < goal.args().size(); i++) {
            args.add(frame.text(goal.args().get(i)));
        }
        Invocation call = new Invocation(args, platforms, budget.limits().get(Limit.STRING_LENGTH));
        Iterator<List<String>> rows;
        try {
            rows = builtin.code().solve(call).iterator();
        } catch (RuntimeException e) {
            throw failure(builtin.word(), goal, e);
        }
        return () -> {
            try {
                return rows.hasNext() ? rows.next() : null;
            } catch (RuntimeException e) {
                throw failure(builtin.word(), goal, e);
            }
        };
    }

    /** Turns an exception into an error at the goal. A predicate written in Java can throw anything. */
    static ModusException failure(String name, Goal goal, RuntimeException cause) {
        String reason = cause instanceof IllegalArgumentException ? cause.getMessage() : cause.toString();
        String where = "`" + name + "` in " + Culprits.describe(goal.origin().rule()) + ": ";
        return new ModusException(Diagnostic.error(goal.span(), where + reason), cause);
    }

    private boolean bind(Goal goal, List<String> row, Frame frame) {
        for (int i = 0; i < row.size(); i++) {
            boolean isOutput = frame.apply(goal.args().get(i)) instanceof Arg.Slot;
            if (isOutput && !budget.admitText(row.get(i).length(), goal)) {
                return false;
            }
            if (!frame.unify(goal.args().get(i), new Arg.Value(row.get(i)))) {
                return false;
            }
        }
        return true;
    }
}
