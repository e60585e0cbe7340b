package dev.modus.internal.solve.logic;

import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An immutable list of arguments that is cheap to hash. */
public final class Tuple implements Comparable<Tuple> {
    private final Arg[] args;
    private int hash;

    /** The array is not copied, so the caller must not change it afterwards. */
    public Tuple(Arg[] args) {
        this.args = args;
    }

    /** A tuple of distinct variables, which is the most general call. */
    public static Tuple free(int size) {
        Arg[] args = new Arg[size];
        Arrays.setAll(args, Arg.Slot::new);
        return new Tuple(args);
    }

    public int size() {
        return args.length;
    }

    public Arg get(int position) {
        return args[position];
    }

    /** The string at a position; null for a variable. */
    public @Nullable String text(int position) {
        return args[position] instanceof Arg.Value value ? value.text() : null;
    }

    /** A copy with another argument at one position. */
    Tuple with(int position, Arg arg) {
        Arg[] changed = args.clone();
        changed[position] = arg;
        return new Tuple(changed);
    }

    public Tuple map(UnaryOperator<Arg> change) {
        Arg[] changed = new Arg[args.length];
        for (int i = 0; i < changed.length; i++) {
            changed[i] = change.apply(args[i]);
        }
        return new Tuple(changed);
    }

    /** Looks an argument up in this tuple: variable number n gives entry n, and a string gives itself. */
    public Arg valueOf(Arg arg) {
        return arg instanceof Arg.Slot slot ? args[slot.index()] : arg;
    }

    /** One more than the highest variable; 0 when there is none. */
    public int slots() {
        int slots = 0;
        for (Arg arg : args) {
            if (arg instanceof Arg.Slot slot) {
                slots = Math.max(slots, slot.index() + 1);
            }
        }
        return slots;
    }

    /** The first position that holds a variable, or -1. */
    public int firstVariable() {
        for (int i = 0; i < args.length; i++) {
            if (args[i] instanceof Arg.Slot) {
                return i;
            }
        }
        return -1;
    }

    /** The arguments from {@code from} up to {@code to}, with their variables renumbered. */
    public Tuple slice(int from, int to) {
        Tuple part = this;
        if (to - from < args.length) {
            part = new Tuple(new Arg[to - from]);
            System.arraycopy(args, from, part.args, 0, to - from);
        }
        return part.firstVariable() < 0 ? part : part.map(new Renumbering(UnaryOperator.identity()));
    }

    /** The positions that hold strings, as bits. Those from 64 on are left out, so they are never indexed. */
    public long bound() {
        long bound = 0;
        for (int i = 0; i < Math.min(args.length, Long.SIZE); i++) {
            bound |= args[i] instanceof Arg.Value ? 1L << i : 0;
        }
        return bound;
    }

    /** Whether this tuple has each string of the call, at the same position. */
    public boolean agreesWith(Tuple call) {
        for (int i = 0; i < args.length; i++) {
            if (call.args[i] instanceof Arg.Value && !call.args[i].equals(args[i])) {
                return false;
            }
        }
        return true;
    }

    /** The call that keeps only these positions, and has a variable of its own at each other one. */
    public Tuple keeping(long positions) {
        Arg[] kept = new Arg[args.length];
        for (int i = 0, variables = 0; i < kept.length; i++) {
            kept[i] = i < Long.SIZE && (positions >>> i & 1) != 0 ? args[i] : new Arg.Slot(variables++);
        }
        return new Tuple(kept);
    }

    /** A call of the predicate with these arguments, and {@code _} for each variable. */
    public String show(String predicate) {
        List<String> shown = new ArrayList<>();
        for (Arg arg : args) {
            shown.add(arg instanceof Arg.Value value ? Text.quote(value.text()) : "_");
        }
        return args.length == 0 ? predicate : predicate + "(" + String.join(", ", shown) + ")";
    }

    /** Compares from left to right. Variables come before strings, and strings are ordered by code point. */
    @Override
    public int compareTo(Tuple other) {
        for (int i = 0; i < args.length && i < other.args.length; i++) {
            int order = compare(args[i], other.args[i]);
            if (order != 0) {
                return order;
            }
        }
        return args.length - other.args.length;
    }

    private static int compare(Arg first, Arg second) {
        if (first instanceof Arg.Value a && second instanceof Arg.Value b) {
            return Text.compare(a.text(), b.text());
        } else if (first instanceof Arg.Slot a && second instanceof Arg.Slot b) {
            return Integer.compare(a.index(), b.index());
        }
        return first instanceof Arg.Slot ? -1 : 1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tuple that && Arrays.equals(args, that.args);
    }

    @Override
    public int hashCode() {
        int mixed = hash;
        if (mixed == 0) {
            // Under the usual multiplier of 31, tuples of short similar strings collide by the thousand.
            for (Arg arg : args) {
                mixed = Integer.rotateLeft((mixed + arg.hashCode()) * 0x9E3779B1, 15);
            }
            hash = mixed;
        }
        return mixed;
    }
}
