package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.RowIndex;
import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The answers to one call, which every call that differs only in its variables' names shares. */
final class Table {
    private static final int LONGEST_SCAN = 8;

    final Predicate predicate;
    final Tuple call;
    final int depth;

    /** How the rules give each answer, once {@link #instancesAsked} has shown that this is worth finding in one go. */
    @Nullable
    Map<Tuple, List<Instance>> instances;

    int instancesAsked;

    private final List<Answer> answers = new ArrayList<>(1);
    private @Nullable Set<Answer> distinct;
    private @Nullable RowIndex<Answer> index;
    private List<Choice> caughtUp = List.of();
    private boolean plain = true;
    private boolean complete;

    Table(Predicate predicate, Tuple call, int depth) {
        this.predicate = predicate;
        this.call = call;
        this.depth = depth;
    }

    /** Returns whether the answer is new. */
    boolean add(Answer answer) {
        if (distinct == null && answers.size() > LONGEST_SCAN) {
            distinct = new HashSet<>(answers);
        }
        if (distinct == null ? answers.contains(answer) : !distinct.add(answer)) {
            return false;
        }
        plain &= answer.isPlain();
        return answers.add(answer);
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

    /** Keeps a reader that has seen every answer so far, in case there are more. */
    void park(Choice reader) {
        if (!complete) {
            caughtUp = caughtUp.isEmpty() ? new ArrayList<>() : caughtUp;
            caughtUp.add(reader);
        }
    }

    List<Choice> wakeReaders() {
        List<Choice> readers = caughtUp;
        caughtUp = List.of();
        return readers;
    }

    void complete() {
        complete = true;
        distinct = null;
        caughtUp = List.of();
    }

    boolean isComplete() {
        return complete;
    }

    /** Whether it is as good as a table of facts, and so can answer any more specific call. */
    boolean isFinishedRelation() {
        return complete && plain;
    }
}
