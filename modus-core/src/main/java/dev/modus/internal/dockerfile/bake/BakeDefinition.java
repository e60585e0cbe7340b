package dev.modus.internal.dockerfile.bake;

import dev.modus.internal.lang.data.JsonReader;
import dev.modus.internal.lang.data.Row;
import dev.modus.internal.util.Graphs;
import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The targets and the groups that bake printed. */
final class BakeDefinition {
    static final String ADVICE = "import what bake prints: docker buildx bake --print | modus import -";

    private final Map<String, BakeTarget> targets = new LinkedHashMap<>();
    private final Map<String, List<String>> groups = new LinkedHashMap<>();
    private final Map<String, String> descriptions = new HashMap<>();

    BakeDefinition(Source source, Limits limits) {
        Map<String, Span> members = new LinkedHashMap<>();
        for (Row row : JsonReader.read(source, limits)) {
            List<String> values = row.values();
            String kind = values.size() < 4 ? "" : values.get(0);
            if (kind.equals("target")) {
                targets.computeIfAbsent(values.get(1), name -> new BakeTarget(name, row.span()))
                        .add(row);
            } else if (kind.equals("group")
                    && values.size() == 5
                    && values.get(2).equals("targets")) {
                groups.computeIfAbsent(values.get(1), first -> new ArrayList<>())
                        .add(values.get(4));
                members.putIfAbsent(values.get(4), row.span());
            } else if (kind.equals("group")
                    && values.size() == 4
                    && values.get(2).equals("description")) {
                descriptions.put(values.get(1), values.get(3));
            } else {
                String path = String.join(".", values.subList(0, values.size() - 1));
                throw new ModusException(Diagnostic.error(row.span(), "bake prints nothing like " + Text.quote(path))
                        .withHelp(ADVICE));
            }
        }
        if (targets.isEmpty()) {
            throw new ModusException(
                    Diagnostic.error(source.line(1), "this JSON has no target").withHelp(ADVICE));
        }
        members.forEach(this::require);
    }

    void require(String name, @Nullable Span place) {
        if (!targets.containsKey(name) && !groups.containsKey(name)) {
            List<String> known = Stream.concat(targets.keySet().stream(), groups.keySet().stream())
                    .toList();
            throw new ModusException(Diagnostic.error(place, "no target or group is called " + Text.quote(name))
                    .withHelp(Suggestions.didYouMean(name, known)));
        }
    }

    Collection<BakeTarget> targets() {
        return targets.values();
    }

    boolean hasTarget(String name) {
        return targets.containsKey(name);
    }

    Set<String> groups() {
        return groups.keySet();
    }

    String description(String group) {
        return descriptions.getOrDefault(group, "");
    }

    /** The targets that a name stands for. Groups may nest, and bake prints a group "default" that holds the target "default". */
    List<String> members(String name) {
        List<String> reached =
                Graphs.postOrder(List.of(name), each -> groups.getOrDefault(each, List.of()), new HashSet<>());
        return reached.stream()
                .filter(each -> targets.containsKey(each)
                        && groups.getOrDefault(each, List.of(each)).contains(each))
                .toList();
    }
}
