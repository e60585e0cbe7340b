package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Several layers that become one layer.
 *
 * @param parts in order, at least one. Each is a layer other than a merge, has no parent, and is not listed in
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
    public Kind kind() {
        return Kind.MERGE;
    }

    @Override
    public List<Step> sourceImages() {
        return layers().flatMap(part -> part.sourceImages().stream()).toList();
    }

    @Override
    public List<String> contextSources() {
        return layers().flatMap(part -> part.contextSources().stream()).toList();
    }

    private Stream<Layer> layers() {
        return parts.stream().map(part -> (Layer) part.action());
    }

    @Override
    public String toString() {
        return parts.stream().map(Step::toString).collect(Collectors.joining(", ", "(", ")::merge"));
    }
}
