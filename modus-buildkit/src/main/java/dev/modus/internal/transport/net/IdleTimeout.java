package dev.modus.internal.transport.net;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * How long a socket waits for a peer that neither sends nor takes anything.
 *
 * @param interval zero for no limit
 * @param renewed asked after each silent interval whether to wait for another
 */
public record IdleTimeout(Duration interval, BooleanSupplier renewed) {
    public static final IdleTimeout ENDLESS = of(Duration.ZERO);

    /** Returns a timeout that gives up after one silent interval. */
    public static IdleTimeout of(Duration limit) {
        return new IdleTimeout(limit, () -> false);
    }
}
