package dev.modus.internal.lang.builtin;

import static dev.modus.internal.lang.builtin.Invocation.FAILS;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Exact arithmetic on decimal text. Text that is no number makes a goal false. */
final class Numbers {
    // Parsing and printing take quadratic time, and "1e999999999" is short to write.
    private static final int MOST_DIGITS = 10_000;
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d{1,9})?");

    private Numbers() {}

    static boolean compare(String first, String second, IntPredicate accepts) {
        BigDecimal a = parse(first);
        BigDecimal b = parse(second);
        return a != null && b != null && accepts.test(a.compareTo(b));
    }

    static List<List<String>> calculate(Invocation call, BinaryOperator<BigDecimal> operation) {
        BigDecimal a = operand(call.get(0));
        BigDecimal b = operand(call.get(1));
        return a == null || b == null
                ? FAILS
                : call.gives(operation.apply(a, b).stripTrailingZeros().toPlainString());
    }

    static List<List<String>> divide(Invocation call, BinaryOperator<BigInteger> operation) {
        BigInteger a = integer(call.get(0));
        BigInteger b = integer(call.get(1));
        return a == null || b == null || b.signum() == 0
                ? FAILS
                : call.gives(operation.apply(a, b).toString());
    }

    static Iterable<List<String>> between(Invocation call) {
        BigDecimal low = operand(call.get(0));
        BigDecimal high = operand(call.get(1));
        if (low == null || high == null) {
            return FAILS;
        }
        BigInteger first = low.setScale(0, RoundingMode.CEILING).toBigInteger();
        BigInteger last = high.setScale(0, RoundingMode.FLOOR).toBigInteger();
        if (call.has(2)) {
            BigInteger n = integer(call.get(2));
            return n == null || n.compareTo(first) < 0 || n.compareTo(last) > 0 ? FAILS : call.gives(n.toString());
        }
        return () -> Stream.iterate(first, n -> n.compareTo(last) <= 0, n -> n.add(BigInteger.ONE))
                .map(n -> call.row(n.toString()))
                .iterator();
    }

    static boolean isNumber(String text) {
        return DECIMAL.matcher(text).matches();
    }

    static @Nullable BigDecimal parse(String text) {
        if (!isNumber(text)) {
            return null;
        }
        checkDigits(text.length());
        return new BigDecimal(text);
    }

    /** As {@link #parse}, for a number to compute with, whose exponent must be small too. */
    static @Nullable BigDecimal operand(String text) {
        BigDecimal number = parse(text);
        if (number != null) {
            checkDigits(Math.abs((long) number.scale()));
        }
        return number;
    }

    private static @Nullable BigInteger integer(String text) {
        BigDecimal number = operand(text);
        return number == null || number.stripTrailingZeros().scale() > 0 ? null : number.toBigInteger();
    }

    private static void checkDigits(long digits) {
        if (digits > MOST_DIGITS) {
            throw new IllegalArgumentException("a number has more than " + MOST_DIGITS + " digits");
        }
    }
}
