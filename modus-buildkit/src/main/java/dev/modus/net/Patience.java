package dev.modus.net;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * How long a socket waits for a peer that neither sends nor takes anything.
 *
 * @param interval zero for no limit
 * @param renewed asked after each silent interval whether to wait for another
 */
public record Patience(Duration interval, BooleanSupplier renewed) {
    public static final Patience ENDLESS = of(Duration.ZERO);

    /** One interval and no more. */
    public static Patience of(Duration limit) {
        return new Patience(limit, () -> false);
    }
}
