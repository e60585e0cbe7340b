package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Tuple;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tables of one predicate. */
final class PredicateTables {

    private final Map<Tuple, Table> byCall = new HashMap<>();
    private final Map<Tuple, Table> existential = new HashMap<>();
    // These are the binding patterns of the calls so far, with a bit for each bound position. There are few.
    private final List<Long> patterns = new ArrayList<>(1);

    /** The number of calls, answers and delayed goals in the tables. It stands for the memory that they take. */
    long size;

    /** Whether the predicate runs bottom-up: every call reads the table of the call with no argument bound. */
    boolean bottomUp;

    /** How many tables were opened, and how many steps their own rules took. {@link Trials} compares the two. */
    long calls;

    long steps;
    long stepsBeforeTrial;

    /** The complete and ground table of the call with no argument bound, if a trial has found it. */
    @Nullable
    Table open;

    /** The table for the call itself, or a finished one for a more general call. */
    @Nullable
    Table find(Tuple call) {
        Table exact = byCall.get(call);
        return exact != null ? exact : findGeneral(call);
    }

    @Nullable
    Table findExistential(Tuple call) {
        return existential.get(call);
    }

    @Nullable
    Table findGeneral(Tuple call) {
        if (open != null) {
            return open;
        }
        long bound = call.bound();
        for (long pattern : patterns) {
            Table general = pattern != bound && (pattern & bound) == pattern ? byCall.get(call.keeping(pattern)) : null;
            if (general != null && general.isCompleteAndGround()) {
                return general;
            }
        }
        return null;
    }

    void add(Table table) {
        calls++;
        (table.existential ? existential : byCall).put(table.call, table);
        if (!patterns.contains(table.call.bound())) {
            patterns.add(table.call.bound());
        }
    }

    /** Forgets a table whose evaluation was abandoned. */
    void remove(Table table) {
        (table.existential ? existential : byCall).remove(table.call);
        size = 0;
    }
}
