package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.RowIndex;
import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The answers to one call. Calls that differ only in the names of their variables (variants) share a table. */
final class Table {
    private static final int LONGEST_SCAN = 8;

    final Predicate predicate;
    final Tuple call;
    final int depth;

    /** Whether the callers ask only if there is an answer, as in {@code !newer(V, _)}. Some answers may then be missing. */
    final boolean existential;

    /** The rule instances behind each answer. They are found all at once, after many have been asked for singly. */
    @Nullable
    Map<Tuple, List<Instance>> instances;

    int instancesAsked;

    private final List<Answer> answers = new ArrayList<>(1);
    private @Nullable Set<Answer> distinct;
    private @Nullable RowIndex<Answer> index;
    private List<ChoicePoint> suspended = List.of();
    private boolean ground = true;
    private boolean complete;

    Table(Predicate predicate, Tuple call, int depth, boolean existential) {
        this.predicate = predicate;
        this.call = call;
        this.depth = depth;
        this.existential = existential;
    }

    boolean needsOneAnswer() {
        return existential || call.firstVariable() < 0;
    }

    /** Returns whether the answer is new. */
    boolean add(Answer answer) {
        if (distinct == null && answers.size() > LONGEST_SCAN) {
            distinct = new HashSet<>(answers);
        }
        if (distinct == null ? answers.contains(answer) : !distinct.add(answer)) {
            return false;
        }
        ground &= answer.isGround();
        return answers.add(answer);
    }

    boolean contains(Answer answer) {
        return distinct == null ? answers.contains(answer) : distinct.contains(answer);
    }

    /** A live view, which grows until the table is complete. */
    List<Answer> answers() {
        return answers;
    }

    /** The answers that may match a call which is more specific than this table's. */
    List<Answer> candidates(Tuple specific) {
        if (!complete || answers.size() <= LONGEST_SCAN) {
            return answers;
        } else if (index == null) {
            index = new RowIndex<>(answers, Answer::args);
        }
        return index.candidates(specific);
    }

    /** The answers of a complete and ground table that agree with the strings in its own call, or a more specific one. */
    List<Answer> matching(Tuple specific) {
        if (specific.equals(call)) {
            return answers;
        }
        List<Answer> matching = new ArrayList<>();
        for (Answer answer : candidates(specific)) {
            if (answer.args().agreesWith(specific)) {
                matching.add(answer);
            }
        }
        return matching;
    }

    /** Suspends a consumer that has read every answer so far. A new answer resumes it. */
    void suspend(ChoicePoint consumer) {
        if (!complete) {
            suspended = suspended.isEmpty() ? new ArrayList<>() : suspended;
            suspended.add(consumer);
        }
    }

    /** Puts the suspended consumers back on the agenda. */
    void resumeConsumers(Deque<ChoicePoint> agenda) {
        for (int i = 0; i < suspended.size(); i++) {
            agenda.push(suspended.get(i));
        }
        suspended = List.of();
    }

    void complete() {
        complete = true;
        distinct = null;
        suspended = List.of();
    }

    boolean isComplete() {
        return complete;
    }

    /** Whether the table is complete and holds only ground answers. It can then answer any more specific call. */
    boolean isCompleteAndGround() {
        return complete && ground;
    }
}
