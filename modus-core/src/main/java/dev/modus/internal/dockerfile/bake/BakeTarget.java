package dev.modus.internal.dockerfile.bake;

import dev.modus.internal.lang.data.Row;
import dev.modus.internal.step.CacheAttributes;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** One target of a bake file. A field that a rule cannot say is kept as an option, for the comment at the top. */
final class BakeTarget {
    /** Bake escapes these fields when it prints them, so that it can read its own output as HCL. */
    private static final Set<String> ESCAPED = Set.of("args", "labels", "annotations", "extra-hosts");

    /** Keys in a cache or an output that hold credentials, which must not end up in a file that is checked in. */
    private static final String CREDENTIALS = "(?i)\\b(\\w*token|secret_access_key)=[^,]*";

    final String name;
    final Span span;
    final SortedMap<String, String> arguments = new TreeMap<>();
    final SortedMap<String, String> labels = new TreeMap<>();
    final SortedMap<String, String> annotations = new TreeMap<>();
    final SortedMap<String, Place> contexts = new TreeMap<>();
    final List<String> tags = new ArrayList<>();

    /** For each other field, its entries by their position in it. An entry is in the form of a flag's value. */
    final Map<String, Map<String, String>> options = new LinkedHashMap<>();

    Place folder;
    Place file;
    String stage = "";
    String description = "";

    /** A path or an address, and where the bake file has it. */
    record Place(String text, Span span) {}

    BakeTarget(String name, Span span) {
        this.name = name;
        this.span = span;
        this.folder = new Place(".", span);
        this.file = new Place("Dockerfile", span);
    }

    /** Takes in one value. Its row is "target", the name, the field, any further keys, and the value. */
    void add(Row row) {
        List<String> values = row.values();
        String field = values.get(2);
        List<String> keys = values.subList(3, values.size() - 1);
        String printed = values.get(values.size() - 1);
        String value = ESCAPED.contains(field) ? printed.replace("$${", "${").replace("%%{", "%{") : printed;
        switch (field) {
            case "context" -> folder = new Place(single(row, value), row.span());
            case "dockerfile" -> file = new Place(single(row, value), row.span());
            case "target" -> stage = single(row, value);
            case "description" -> description = single(row, value);
            case "args" -> arguments.put(key(row), value);
            case "labels" -> labels.put(key(row), value);
            case "contexts" -> contexts.put(key(row), new Place(value, row.span()));
            case "annotations" -> annotate(key(row), value, row);
            case "tags" -> {
                key(row);
                if (!value.isEmpty() && !tags.contains(value)) {
                    tags.add(value);
                }
            }
            case "dockerfile-inline" ->
                throw error(row.span(), "has an inline Dockerfile", "save it as a file, and name that in `dockerfile`");
            case "inherits", "matrix", "name" ->
                throw error(row.span(), "has `" + field + "`, which only bake can resolve", BakeDefinition.ADVICE);
            default -> option(field, keys, value);
        }
    }

    ModusException error(Span place, String fault, String help) {
        return new ModusException(Diagnostic.error(place, "the target " + Text.quote(name) + " " + fault)
                .withHelp(help));
    }

    private String single(Row row, String value) {
        if (row.values().size() != 4) {
            throw error(row.span(), "needs one string for `" + row.values().get(2) + "`", BakeDefinition.ADVICE);
        }
        return value;
    }

    private String key(Row row) {
        if (row.values().size() != 5) {
            throw error(
                    row.span(),
                    "needs a collection of strings for `" + row.values().get(2) + "`",
                    BakeDefinition.ADVICE);
        }
        return row.values().get(3);
    }

    /** An annotation is {@code [LEVELS:]KEY=VALUE}. A rule can annotate only the manifest of every platform. */
    private void annotate(String position, String annotation, Row row) {
        String[] pair = annotation.split("=", 2);
        if (pair.length < 2) {
            throw error(row.span(), "has an annotation with no value", "write it as KEY=VALUE");
        }
        int colon = pair[0].indexOf(':');
        String key = pair[0].substring(colon + 1);
        for (String level : (colon < 0 ? "manifest" : pair[0].substring(0, colon)).split(",", -1)) {
            if (level.equals("manifest")) {
                annotations.put(key, pair[1]);
            } else {
                option("annotations", List.of(position + level), level + ":" + key + "=" + pair[1]);
            }
        }
    }

    private void option(String field, List<String> keys, String value) {
        if (keys.isEmpty() && (value.equals("false") || value.isEmpty())) {
            return;
        }
        String position = keys.isEmpty() ? "" : keys.get(0);
        String key = keys.size() > 1 ? keys.get(1) : position.matches("\\d.*|") ? null : position;
        String entry = Text.withoutCredentials(key == null ? value : key + "=" + value)
                .replaceAll(CREDENTIALS, "$1=" + CacheAttributes.MASK);
        options.computeIfAbsent(field, first -> new LinkedHashMap<>())
                .merge(
                        position,
                        entry,
                        (start, more) -> more.startsWith("type=") ? more + "," + start : start + "," + more);
    }
}
