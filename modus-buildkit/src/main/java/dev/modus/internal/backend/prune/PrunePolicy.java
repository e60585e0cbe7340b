package dev.modus.internal.backend.prune;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which of the unneeded items a prune removes. With no limit it removes all, and with both, those that either selects.
 *
 * @param olderThan removes what has not been used for this long
 * @param keepBytes removes the least recently used until this much is left
 */
public record PrunePolicy(
        @Nullable Duration olderThan, @Nullable Long keepBytes, boolean dryRun) {
    /** {@code bytesSoFar} is the size of this item and of all that were used after it. */
    boolean removes(Instant lastUse, long bytesSoFar, Instant now) {
        return (olderThan == null && keepBytes == null)
                || (olderThan != null && Duration.between(lastUse, now).compareTo(olderThan) >= 0)
                || (keepBytes != null && bytesSoFar > keepBytes);
    }
}
