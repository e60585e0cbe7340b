package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.proof.TraceEvent;
import dev.modus.source.Span;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reports the steps of a search to a listener. Without a listener it does no work. */
final class Tracer {
    private final Set<String> waitsTold = new HashSet<>();
    private final GoalSelector selector;
    private @Nullable Consumer<TraceEvent> listener;

    Tracer(GoalSelector selector) {
        this.selector = selector;
    }

    void listen(@Nullable Consumer<TraceEvent> listener) {
        this.listener = listener;
    }

    void called(Goal goal, Frame caller) {
        if (listener != null
                && !(goal.relation() instanceof Predicate helper && helper.role() != Predicate.Role.NAMED)) {
            emit(TraceEvent.Type.CALL, caller, goal.map(caller).show(), goal.span());
        }
    }

    void tried(Frame frame) {
        if (listener != null && frame.rule.predicate().role() != Predicate.Role.CLOSED) {
            emit(TraceEvent.Type.TRY, frame, isNamed(frame) ? head(frame) : "branch", frame.rule.span());
        }
    }

    /**
     * Reports the goals before {@code chosen} that were delayed. An index past the end stands for all pending goals.
     */
    void passedOver(Frame frame, int chosen) {
        for (int i = 0; listener != null && i < chosen; i++) {
            Goal goal = frame.pending().get(i);
            if (selector.lacksInput(frame, goal)) {
                String shown = goal.map(frame).show();
                if (waitsTold.add(goal.span() + shown)) {
                    emit(TraceEvent.Type.WAIT, frame, shown, goal.span());
                }
            }
        }
    }

    void decided(Goal goal, Frame frame, boolean holds) {
        boolean isNoise = goal.relation() == Relation.Primitive.BOUND
                || (holds && goal.relation() instanceof Predicate callee && callee.role() != Predicate.Role.NAMED);
        if (listener != null && !isNoise) {
            emit(
                    holds ? TraceEvent.Type.HOLD : TraceEvent.Type.FAIL,
                    frame,
                    goal.map(frame).show(),
                    goal.span());
        }
    }

    void answered(Frame frame) {
        if (listener != null && isNamed(frame)) {
            emit(TraceEvent.Type.ANSWER, frame, head(frame), frame.rule.span());
        }
    }

    private static boolean isNamed(Frame frame) {
        return frame.rule.predicate().role() == Predicate.Role.NAMED;
    }

    private static String head(Frame frame) {
        return frame.rule.head().map(frame).show(frame.rule.predicate().name());
    }

    private void emit(TraceEvent.Type type, Frame frame, String text, Span span) {
        if (listener != null) {
            listener.accept(new TraceEvent(type, frame.table == null ? 0 : frame.table.depth, text, span));
        }
    }
}
