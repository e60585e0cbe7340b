package dev.modus.internal.dockerfile.bake;

import dev.modus.internal.lang.builtin.FreshNames;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Writes one clause of {@code target} for targets that differ only in values, and the facts that hold those values. */
final class TargetRule {
    private final List<BakeTarget> targets;
    private final BakeTarget first;
    private final BakePaths paths;
    private final ValueTable table;
    private final List<String> body = new ArrayList<>();

    TargetRule(List<BakeTarget> targets, BakePaths paths) {
        this.targets = targets;
        this.first = targets.get(0);
        this.paths = paths;
        this.table = new ValueTable(values(target -> target.name));
    }

    /** What is equal in the targets of one rule. */
    static List<Object> shape(BakeTarget target) {
        return List.of(
                Set.copyOf(target.arguments.keySet()),
                Set.copyOf(target.contexts.keySet()),
                Set.copyOf(target.labels.keySet()),
                Set.copyOf(target.annotations.keySet()),
                target.stage.isEmpty());
    }

    String write(FreshNames predicates) {
        addDockerfile();
        addSettings("set_label", target -> target.labels);
        addSettings("set_annotation", target -> target.annotations);
        if (targets.size() == 1) {
            first.tags.forEach(tag -> body.add(Text.literal("tag", List.of(tag))));
            return BakeImport.comment(first.description) + clause(Text.quote(first.name));
        }
        String predicate = predicates.take(commonName());
        String tags = addTags(predicate, predicates);
        body.add(0, table.goal(predicate));
        StringBuilder facts = new StringBuilder();
        for (int row = 0; row < targets.size(); row++) {
            facts.append(BakeImport.comment(targets.get(row).description)).append(table.fact(predicate, row));
        }
        return facts + "\n" + tags + "\n" + clause(ValueTable.NAME);
    }

    private String clause(String name) {
        return "target(" + name + ") :- " + String.join(", ", body) + ".\n";
    }

    private void addDockerfile() {
        // The arguments get their columns first, since paths and tags are often made of them.
        List<String> flags = new ArrayList<>();
        for (String name : first.arguments.keySet()) {
            flags.add(table.term("--build-arg=" + name + "=", values(target -> target.arguments, name), name));
        }
        String folder = table.term("", values(paths::folder), "Folder");
        if (!first.stage.isEmpty()) {
            flags.add(0, table.term("--target=", values(target -> target.stage), "Stage"));
        }
        if (!values(paths::file).stream().allMatch("Dockerfile"::equals)) {
            flags.add(0, table.term("--file=", values(paths::file), "File"));
        }
        for (String name : first.contexts.keySet()) {
            List<String> sources = values(
                    target -> Objects.requireNonNull(target.contexts.get(name)).text());
            flags.add(table.term("--build-context=" + name + "=", sources, name));
        }
        body.add("dockerfile(" + folder + (flags.isEmpty() ? "" : ", [" + String.join(", ", flags) + "]") + ")");
    }

    private void addSettings(String setting, Function<BakeTarget, Map<String, String>> field) {
        for (String key : field.apply(first).keySet()) {
            String value = table.term("", values(field, key), key.substring(key.lastIndexOf('.') + 1));
            body.add(setting + "(" + Text.quote(key) + ", " + value + ")");
        }
    }

    /** Adds the tags that follow a pattern as steps, and returns facts for the others. */
    private String addTags(String family, FreshNames predicates) {
        int shared =
                targets.stream().mapToInt(target -> target.tags.size()).min().orElse(0);
        List<Integer> spelled = new ArrayList<>();
        IntStream.range(0, shared).forEach(position -> {
            String term = table.spell(values(target -> target.tags.get(position)), 0);
            if (term != null) {
                spelled.add(position);
                body.add("tag(" + term + ")");
            }
        });
        String predicate = predicates.take(family + "_tag");
        StringBuilder facts = new StringBuilder();
        for (BakeTarget target : targets) {
            IntStream.range(0, target.tags.size())
                    .filter(position -> !spelled.contains(position))
                    .forEach(position -> facts.append(
                                    Text.literal(predicate, List.of(target.name, target.tags.get(position))))
                            .append(".\n"));
        }
        if (!facts.isEmpty()) {
            body.add("(%s(%s, %3$s), tag(%3$s))::each(%3$s)".formatted(predicate, ValueTable.NAME, ValueTable.TAG));
        }
        return facts.toString();
    }

    /** The first word of the names if they all have it, as "app" in "app-3-12" and "app-3-13". */
    private String commonName() {
        List<String> words = values(target -> target.name.split("[^A-Za-z]", 2)[0]);
        return words.get(0).isEmpty() || !words.stream().allMatch(words.get(0)::equals) ? "variant" : words.get(0);
    }

    private List<String> values(Function<BakeTarget, String> field) {
        return targets.stream().map(field).toList();
    }

    private List<String> values(Function<BakeTarget, Map<String, String>> field, String key) {
        return values(target -> Objects.requireNonNull(field.apply(target).get(key)));
    }
}
