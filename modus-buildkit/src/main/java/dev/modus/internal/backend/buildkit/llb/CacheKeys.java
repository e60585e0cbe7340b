package dev.modus.internal.backend.buildkit.llb;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an op must depend on without being changed by it. LLB has no field for this, so each kind of op works it in where
 * the engine's cache looks and the layer does not show it.
 *
 * @param mark a file name that stands for all the texts; null when there are none
 * @param probes each holds a probe's output at {@link #PROBE_OUTPUT}, which the engine's cache goes by
 */
record CacheKeys(@Nullable String mark, List<LlbOutput> probes) {
    static final String PROBE_OUTPUT = OpenDirectory.PATH + "/output";
    static final CacheKeys NONE = new CacheKeys(null, List.of());
}
