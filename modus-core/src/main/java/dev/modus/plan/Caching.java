package dev.modus.plan;

import java.util.List;

/**
 * What decides, beside its content, whether a layer is made again.
 *
 * @param disabled from {@code no_cache}: the layer is made in every build, once
 * @param keys the texts of {@code cache_key}
 * @param probes from {@code cache_key_from}: each is a {@link Run} on some ancestor, to be run once in every build.
 *     Its standard output counts as one more key, and it leaves no layer. {@link Plan#steps()} does not list probes.
 */
public record Caching(boolean disabled, List<String> keys, List<Step> probes) {
    /** No operator applies. */
    public static final Caching DEFAULT = new Caching(false, List.of(), List.of());

    public Caching {
        keys = List.copyOf(keys);
        probes = List.copyOf(probes);
    }
}
