package dev.modus.internal.solve.logic;

import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Numbers variables in the order it meets them, so that calls or answers that differ only in names become equal. */
public final class Renumbering implements UnaryOperator<Arg> {
    private final UnaryOperator<Arg> values;
    private Map<Arg, Arg> numbers = Map.of();

    /** {@code values} gives a variable's string, or the one variable that stands for all those unified with it. */
    public Renumbering(UnaryOperator<Arg> values) {
        this.values = values;
    }

    @Override
    public Arg apply(Arg arg) {
        Arg value = values.apply(arg);
        if (value instanceof Arg.Value) {
            return value;
        } else if (numbers.isEmpty()) {
            numbers = new HashMap<>();
        }
        Arg next = new Arg.Slot(numbers.size());
        Arg known = numbers.putIfAbsent(value, next);
        return known == null ? next : known;
    }

    /** How many variables it has met. */
    public int count() {
        return numbers.size();
    }
}
