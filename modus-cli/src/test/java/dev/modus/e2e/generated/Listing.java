package dev.modus.e2e.generated;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.plan.Image;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * All that two builds of one recipe must agree on, which is everything but times, history and the split into layers.
 *
 * @param facts a description of each file under its path, and each setting under its name
 */
public record Listing(SortedMap<String, String> facts) {
    private static final String WHITEOUT = ".wh.";
    private static final int LONGEST_CONTENT = 400;
    private static final Set<String> UNSET = Set.of("null", "false", "\"\"", "[]", "{}");

    static Listing of(JsonNode config, List<List<Node>> layers) {
        SortedMap<String, String> facts = ofFiles(layers).facts();
        for (var setting : config.properties()) {
            JsonNode value = setting.getValue();
            if (setting.getKey().equals("Env")) {
                value.forEach(variable -> facts.merge(
                        "Env " + variable.asText().split("=", 2)[0], variable.asText(), (a, b) -> a + " and " + b));
            } else if (value.isObject()) {
                value.properties()
                        .forEach(part -> facts.put(
                                setting.getKey() + " " + part.getKey(),
                                part.getValue().toString()));
            } else if (!UNSET.contains(value.toString())) {
                facts.put(setting.getKey(), value.isTextual() ? value.asText() : value.toString());
            }
        }
        facts.remove("Labels " + Image.LITERAL_LABEL);
        // This means something on Windows only.
        facts.remove("ArgsEscaped");
        // A container has these two if its image does not say. Dockerfiles spell them out, and Modus need not.
        facts.putIfAbsent("Env PATH", Fixtures.DEFAULT_PATH);
        facts.putIfAbsent("WorkingDir", "/");
        return new Listing(facts);
    }

    static Listing ofFiles(List<List<Node>> layers) {
        // Hard links are paths that map to the same object.
        SortedMap<String, Node> files = new TreeMap<>();
        layers.forEach(layer -> apply(layer, files));
        // Runtimes ignore an entry for the root.
        files.remove("");
        IdentityHashMap<Node, String> firstNames = new IdentityHashMap<>();
        SortedMap<String, String> facts = new TreeMap<>();
        files.forEach((path, node) -> {
            String first = firstNames.putIfAbsent(node, path);
            facts.put(escaped(path), describe(node) + (first == null ? "" : " linked to " + escaped(first)));
        });
        return new Listing(facts);
    }

    private static void apply(List<Node> layer, SortedMap<String, Node> files) {
        for (Node node : layer) {
            if (node.name().equals(WHITEOUT + WHITEOUT + ".opq")) {
                below(files, node.parent()).clear();
            } else if (node.name().startsWith(WHITEOUT)) {
                String deleted = node.parent() + "/" + node.name().substring(WHITEOUT.length());
                files.remove(deleted);
                below(files, deleted).clear();
            }
        }
        for (Node node : layer) {
            if (!node.name().startsWith(WHITEOUT)) {
                if (node.type() != Node.DIRECTORY) {
                    below(files, node.path()).clear();
                }
                files.put(node.path(), node.type() == Node.HARD_LINK ? files.getOrDefault(node.data(), node) : node);
            }
        }
    }

    private static SortedMap<String, Node> below(SortedMap<String, Node> files, String directory) {
        return files.subMap(directory + '/', directory + (char) ('/' + 1));
    }

    private static String describe(Node node) {
        String owner = node.uid() + ":" + node.gid();
        String access = Integer.toOctalString(node.mode()) + " " + owner;
        String data = node.data().length() > LONGEST_CONTENT
                ? node.data().length() + " bytes, hash " + node.data().hashCode()
                : escaped(node.data());
        // Docker writes no other attribute into a layer, so it cannot be the judge of those.
        String capabilities = node.attributes().get(Node.CAPABILITIES);
        String attributes = capabilities == null ? "" : " with capabilities " + escaped(capabilities);
        return switch (node.type()) {
                    case Node.FILE -> "file " + access + " \"" + data + "\"";
                    case Node.DIRECTORY -> "directory " + access;
                    case Node.SYMLINK -> "link " + owner + " -> " + data;
                    case Node.HARD_LINK -> "hard link to the missing " + data;
                    default -> "special file of type " + node.type() + " " + access;
                }
                + attributes;
    }

    private static String escaped(String bytes) {
        StringBuilder text = new StringBuilder();
        bytes.chars().forEach(c -> text.append(c < ' ' || c > '~' || c == '\\' ? "\\x%02x".formatted(c) : (char) c));
        return text.toString();
    }

    Listing withoutCapabilities() {
        SortedMap<String, String> changed = new TreeMap<>(facts);
        changed.replaceAll((name, fact) -> fact.replaceFirst(" with capabilities .*?(?= linked to |$)", ""));
        return new Listing(changed);
    }

    Listing with(String name, String value) {
        SortedMap<String, String> changed = new TreeMap<>(facts);
        changed.put(name, value);
        return new Listing(changed);
    }

    /** The lines that only this listing has, marked {@code -}, and those that only the other has, marked {@code +}. */
    public List<String> differences(Listing other) {
        Set<String> names = new TreeSet<>(facts.keySet());
        names.addAll(other.facts.keySet());
        names.removeIf(name -> Objects.equals(facts.get(name), other.facts.get(name)));
        List<String> lines = new ArrayList<>();
        for (String name : names) {
            if (facts.containsKey(name)) {
                lines.add("- " + name + "  " + facts.get(name));
            }
            if (other.facts.containsKey(name)) {
                lines.add("+ " + name + "  " + other.facts.get(name));
            }
        }
        return lines;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        facts.forEach((name, fact) -> text.append("  " + name + "  " + fact + "\n"));
        return text.toString();
    }
}
