package dev.modus.plan;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Several runs and copies that become one layer.
 *
 * @param parts in order, at least one. Each is a {@link Run} or a {@link Copy} with no parent, and is not listed in
 *     {@link Plan#steps()}. The runs all have the same {@link Sandbox}.
 */
public record Merge(List<Step> parts) implements Layer {
    public Merge {
        parts = List.copyOf(parts);
    }

    /** A layer is cached whole, so whatever makes one part run again makes all of them. */
    @Override
    public Caching caching() {
        List<Caching> all = parts.stream().map(Step::caching).toList();
        return new Caching(
                all.stream().anyMatch(Caching::disabled),
                all.stream().flatMap(each -> each.keys().stream()).distinct().toList(),
                all.stream().flatMap(each -> each.probes().stream()).distinct().toList());
    }

    @Override
    public String toString() {
        return parts.stream().map(Step::toString).collect(Collectors.joining(", ", "(", ")::merge"));
    }
}
