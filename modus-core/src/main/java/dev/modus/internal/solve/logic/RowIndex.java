package dev.modus.internal.solve.logic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Finds rows by whichever arguments a call has bound. Each hash table is built when first needed, by any thread. */
public final class RowIndex<T> {
    private record Buckets<T>(Map<Tuple, List<T>> byKey, List<T> unkeyed) {}

    private final List<T> rows;
    private final Function<T, Tuple> tupleOf;
    private final long selective;
    private final Map<Long, Buckets<T>> tables = new ConcurrentHashMap<>();

    public RowIndex(List<T> rows, Function<T, Tuple> tupleOf) {
        this.rows = rows;
        this.tupleOf = tupleOf;
        this.selective = rows.size() < 2 ? 0 : mostlyBound(rows, tupleOf);
    }

    /**
     * A column that holds mostly variables is not indexed. It tells few rows apart, and would spoil an index with other
     * columns.
     */
    private static <T> long mostlyBound(List<T> rows, Function<T, Tuple> tupleOf) {
        int[] bound = new int[Math.min(tupleOf.apply(rows.get(0)).size(), Long.SIZE)];
        for (T row : rows) {
            long positions = tupleOf.apply(row).bound();
            for (int i = 0; i < bound.length; i++) {
                bound[i] += (int) (positions >>> i & 1);
            }
        }
        long columns = 0;
        for (int i = 0; i < bound.length; i++) {
            columns |= 2 * bound[i] > rows.size() ? 1L << i : 0;
        }
        return columns;
    }

    /** Every row that can match the call, and perhaps some that cannot. */
    public List<T> candidates(Tuple call) {
        long columns = call.bound() & selective;
        if (columns == 0) {
            return rows;
        }
        Buckets<T> buckets = tables.get(columns);
        if (buckets == null) {
            buckets = tables.computeIfAbsent(columns, this::build);
        }
        List<T> keyed = buckets.byKey.getOrDefault(key(call, columns), List.of());
        if (buckets.unkeyed.isEmpty()) {
            return keyed;
        }
        List<T> all = new ArrayList<>(keyed);
        all.addAll(buckets.unkeyed);
        return all;
    }

    private Buckets<T> build(long columns) {
        Buckets<T> buckets = new Buckets<>(new HashMap<>(), new ArrayList<>());
        for (T row : rows) {
            Tuple tuple = tupleOf.apply(row);
            if ((tuple.bound() & columns) == columns) {
                buckets.byKey
                        .computeIfAbsent(key(tuple, columns), key -> new ArrayList<>(1))
                        .add(row);
            } else {
                buckets.unkeyed.add(row);
            }
        }
        return buckets;
    }

    private static Tuple key(Tuple tuple, long columns) {
        if (Long.bitCount(columns) == tuple.size()) {
            return tuple;
        }
        Arg[] key = new Arg[Long.bitCount(columns)];
        long rest = columns;
        for (int i = 0; i < key.length; i++, rest &= rest - 1) {
            key[i] = tuple.get(Long.numberOfTrailingZeros(rest));
        }
        return new Tuple(key);
    }
}
