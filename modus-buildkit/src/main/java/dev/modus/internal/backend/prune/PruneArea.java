package dev.modus.internal.backend.prune;

import dev.modus.internal.files.usage.CacheItem;
import dev.modus.internal.files.usage.UsageLog;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The items that share a usage log, with what that log said just after they were listed. */
final class PruneArea {
    /** Releases without a usage log, and tools such as skopeo, are given this long to tag what they have written. */
    private static final Duration GRACE = Duration.ofHours(1);

    /** An engine's items are listed only on request, and another engine may have them, so their marks last longer. */
    private static final Duration ENGINE_MARKS = Duration.ofDays(90);

    final List<CacheItem> items;
    final Map<String, Instant> leases;

    private final UsageLog log;
    private final Map<String, Instant> marks;
    private final Instant start;
    private final Instant oldestBuild;

    /** A build marks before it writes, and holds its lease until it has tagged. So marks are read before leases. */
    PruneArea(List<CacheItem> items, UsageLog log, Instant start) throws IOException {
        this.items = items;
        this.log = log;
        this.start = start;
        this.marks = log.marks();
        this.leases = log.leases();
        this.oldestBuild = leases.values().stream().reduce(start, (a, b) -> a.isBefore(b) ? a : b);
    }

    Instant lastUse(CacheItem item) {
        Instant mark = marks.get(item.name());
        if (mark == null) {
            return item.written();
        }
        return item.kind().isReliedOn() ? mark : Collections.max(List.of(mark, item.written()));
    }

    boolean isInUse(CacheItem item) {
        Instant mark = marks.get(item.name());
        return mark == null ? isRecentAndUnmarked(item) : !mark.isBefore(oldestBuild);
    }

    boolean isRecentAndUnmarked(CacheItem item) {
        return item.kind().isReliedOn()
                && !marks.containsKey(item.name())
                && item.written().isAfter(start.minus(GRACE));
    }

    /** Returns false if a build has begun to use the item since it was listed. */
    boolean remove(CacheItem item) throws IOException {
        return log.removeIfUnused(item.name(), marks.get(item.name()), start, item.removal());
    }

    /** Removes the marks of what does not exist, such as base layers that were never fetched. */
    void removeStrayMarks() throws IOException {
        Set<String> stray = new HashSet<>(marks.keySet());
        items.forEach(item -> stray.remove(item.name()));
        for (String name : stray) {
            Instant mark = marks.get(name);
            Instant limit = name.matches("(snapshot|volume)-.*") ? start.minus(ENGINE_MARKS) : start.minus(GRACE);
            if (mark != null && mark.isBefore(limit) && mark.isBefore(oldestBuild)) {
                log.removeIfUnused(name, mark, start, () -> true);
            }
        }
    }
}
