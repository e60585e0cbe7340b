package dev.modus.internal.lang.data;

import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Reads facts from YAML. It works on nodes, before any scalar is typed, and follows aliases and merge keys. */
public final class YamlReader {
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    private final Source source;
    private final Document document;

    private YamlReader(Source source, Document document) {
        this.source = source;
        this.document = document;
    }

    public static List<Row> read(Source source, Limits limits) {
        YamlReader reader = new YamlReader(source, new Document(limits));
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setMaxAliasesForCollections(Integer.MAX_VALUE)
                .build();
        try {
            boolean seenOne = false;
            for (Node root : new Compose(settings).composeAllFromString(source.text())) {
                if (seenOne && !isNull(root)) {
                    throw reader.fault(root, "a second YAML document follows the first; keep one to a file");
                }
                seenOne |= !isNull(root);
                reader.value(root);
            }
        } catch (MarkedYamlEngineException e) {
            throw new ModusException(
                    Diagnostic.error(reader.at(e.getProblemMark()), "not valid YAML: " + e.getProblem()), e);
        } catch (YamlEngineException e) {
            throw new ModusException(Diagnostic.error(source.line(1), "not valid YAML: " + e.getMessage()), e);
        }
        return reader.document.rows();
    }

    private void value(Node node) {
        if (node instanceof MappingNode mapping) {
            entries(mapping).forEach(this::child);
        } else if (node instanceof SequenceNode sequence) {
            for (int position = 0; position < sequence.getValue().size(); position++) {
                child(Integer.toString(position), sequence.getValue().get(position));
            }
        } else if (node instanceof ScalarNode scalar && !isNull(scalar)) {
            document.scalar(scalar.getValue(), at(scalar.getStartMark()));
        }
    }

    private void child(String key, Node value) {
        document.enter(key, at(value.getStartMark()));
        value(value);
        document.leave();
    }

    /**
     * A mapping's own entries win over those that {@code <<} merges in. Among merged mappings, the earlier one wins.
     */
    private Map<String, Node> entries(MappingNode mapping) {
        Map<String, Node> entries = new LinkedHashMap<>();
        Set<Node> merged = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Deque<Node> unread = new ArrayDeque<>(List.of(mapping)); !unread.isEmpty(); ) {
            Node next = unread.pop();
            if (!merged.add(next)) {
                continue;
            }
            if (next instanceof SequenceNode sequence) {
                for (int i = sequence.getValue().size() - 1; i >= 0; i--) {
                    unread.push(sequence.getValue().get(i));
                }
            } else if (next instanceof MappingNode source) {
                addEntries(source, entries, unread);
            } else {
                throw fault(next, "`<<` merges mappings only");
            }
        }
        return entries;
    }

    private void addEntries(MappingNode mapping, Map<String, Node> entries, Deque<Node> toMerge) {
        Set<String> keys = new HashSet<>();
        for (NodeTuple entry : mapping.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw fault(entry.getKeyNode(), "a key must be plain text, not a list or a mapping");
            } else if (key.isPlain() && key.getValue().equals("<<")) {
                toMerge.push(entry.getValueNode());
            } else if (keys.add(key.getValue())) {
                entries.putIfAbsent(key.getValue(), entry.getValueNode());
            } else {
                throw fault(key, "the key " + Text.quote(key.getValue()) + " appears twice");
            }
        }
    }

    private static boolean isNull(Node node) {
        return node instanceof ScalarNode scalar && scalar.isPlain() && NULLS.contains(scalar.getValue());
    }

    private ModusException fault(Node node, String message) {
        return new ModusException(Diagnostic.error(at(node.getStartMark()), message));
    }

    private Span at(Optional<Mark> mark) {
        Span line = source.line(mark.map(Mark::getLine).orElse(0) + 1);
        int offset = Math.min(line.start() + mark.map(Mark::getColumn).orElse(0), line.end());
        return source.span(offset, offset);
    }
}
