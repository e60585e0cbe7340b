package dev.modus.internal.editor;

import dev.modus.internal.util.Graphs;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Which Modusfile includes which, at one moment. A file that has several paths is one node. */
final class IncludeGraph {
    private static final class Node {
        final Outline outline;
        final List<Node> includes = new ArrayList<>();
        final List<Node> includers = new ArrayList<>();

        Node(Outline outline) {
            this.outline = outline;
        }
    }

    private final Map<Path, Node> byRealPath = new HashMap<>();
    private final Deque<Node> unlinked = new ArrayDeque<>();
    private final Function<Path, Outline> reader;

    /** The graph of these files and of all that they include. */
    IncludeGraph(Collection<Path> files, Function<Path, Outline> reader) {
        this.reader = reader;
        files.forEach(this::add);
        while (!unlinked.isEmpty()) {
            Node node = unlinked.remove();
            for (Path path : node.outline.includes()) {
                Node included = add(path);
                node.includes.add(included);
                included.includers.add(node);
            }
        }
    }

    private Node add(Path path) {
        return byRealPath.computeIfAbsent(Buffers.realPath(path), first -> {
            Node node = new Node(reader.apply(path));
            unlinked.add(node);
            return node;
        });
    }

    /** The file, then all that it includes, directly or not. */
    List<Outline> reach(Path file) {
        List<Outline> outlines = new ArrayList<>();
        walk(file, node -> node.includes).forEach(node -> outlines.add(node.outline));
        if (!outlines.isEmpty()) {
            outlines.add(0, outlines.remove(outlines.size() - 1));
        }
        return outlines;
    }

    /**
     * The outermost files that include this one, or else the file itself. Of files that include each other, the first
     * by path is the outermost.
     */
    List<Path> rootsOf(Path file) {
        List<List<Outline>> largestFirst = walk(file, node -> node.includers).stream()
                .map(node -> reach(node.outline.path()))
                .sorted(Comparator.<List<Outline>>comparingInt(reach -> -reach.size())
                        .thenComparing(reach -> reach.get(0).path()))
                .toList();
        Set<Path> covered = new HashSet<>();
        List<Path> roots = new ArrayList<>();
        for (List<Outline> reach : largestFirst) {
            if (!covered.contains(reach.get(0).path())) {
                roots.add(reach.get(0).path());
                reach.forEach(outline -> covered.add(outline.path()));
            }
        }
        return roots;
    }

    private List<Node> walk(Path file, Function<Node, List<Node>> edges) {
        Node start = byRealPath.get(Buffers.realPath(file));
        return start == null ? List.of() : Graphs.postOrder(List.of(start), edges, new HashSet<>());
    }
}
