package dev.modus.e2e.generated;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Random choices that a seed repeats. */
final class Dice {
    private final SplittableRandom random;

    Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    /** A number from 0 to {@code bound - 1}. */
    int below(int bound) {
        return random.nextInt(bound);
    }

    boolean percent(int chance) {
        return below(100) < chance;
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    String pick(String... choices) {
        return pick(List.of(choices));
    }

    /** A value with that chance in percent, and otherwise null. */
    <T> T maybe(int chance, Supplier<T> value) {
        return percent(chance) ? value.get() : null;
    }
}
