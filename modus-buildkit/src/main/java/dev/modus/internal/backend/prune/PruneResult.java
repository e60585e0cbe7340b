package dev.modus.internal.backend.prune;

import dev.modus.internal.files.usage.CacheItem;
import dev.modus.source.Diagnostic;
import java.util.List;

/**
 * What a prune did, or would do.
 *
 * @param inUse the items that no tag needs, but that a running build uses or may use
 * @param faults the removals that failed
 */
public record PruneResult(List<CacheItem> removed, List<CacheItem> inUse, List<Diagnostic> faults) {}
