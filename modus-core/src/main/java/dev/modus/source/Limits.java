package dev.modus.source;

import java.util.HashMap;
import java.util.Map;

/** Immutable bounds that stop runaway input with a quick error. The defaults lie well above real use. */
public final class Limits {
    /** Every limit at its default. */
    public static final Limits DEFAULT = new Limits(Map.of());

    /** One limit, with the command-line option that sets it. */
    public enum Limit {
        /** Bytes in one Modusfile or data file. */
        FILE_SIZE("--max-file-size", 64 << 20),
        /** Depth of groups, operators and includes, and of data in a document. */
        NESTING("--max-nesting", 500),
        /** Distinct calls and answers of one predicate. A plan may have twice as many steps. */
        ANSWERS("--max-answers", 1_000_000),
        /** Characters in one computed string. A query may compute 128 times as many in all. */
        STRING_LENGTH("--max-string-length", 1_000_000),
        /** Goals tried for one query. */
        STEPS("--max-steps", 50_000_000);

        private final String option;
        private final long standard;

        Limit(String option, long standard) {
            this.option = option;
            this.standard = standard;
        }

        /** The advice for an error about this limit. */
        public String advice() {
            return "if that is intended, raise " + option;
        }
    }

    private final Map<Limit, Long> changed;

    private Limits(Map<Limit, Long> changed) {
        this.changed = changed;
    }

    public long get(Limit limit) {
        return changed.getOrDefault(limit, limit.standard);
    }

    /** Returns a copy of these limits with one changed. */
    public Limits with(Limit limit, long value) {
        if (value < 1) {
            throw new IllegalArgumentException(limit.option + " must be at least 1, not " + value);
        }
        Map<Limit, Long> all = new HashMap<>(changed);
        // The value is capped, so that multiples of a limit cannot overflow.
        all.put(limit, Math.min(value, 1L << 48));
        return new Limits(all);
    }
}
