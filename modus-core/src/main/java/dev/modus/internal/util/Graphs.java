package dev.modus.internal.util;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Walks over any graph that is given as a function from a node to its successors. */
public final class Graphs {
    private Graphs() {}

    private static final class Visit<N> {
        final N node;
        final Iterator<N> successors;
        final int index;
        int lowest;
        boolean open = true;

        Visit(N node, Iterator<N> successors, int index) {
            this.node = node;
            this.successors = successors;
            this.index = index;
            this.lowest = index;
        }
    }

    /** The nodes that the roots reach and that are not yet in {@code seen}, each after its successors. */
    public static <N> List<N> postOrder(
            Collection<N> roots, Function<N, ? extends Iterable<N>> successors, Set<N> seen) {
        // The planner makes one short walk for each image, so these start small.
        List<N> order = new ArrayList<>(roots.size());
        Deque<Visit<N>> path = new ArrayDeque<>(1);
        Iterator<N> unvisitedRoots = roots.iterator();
        while (!path.isEmpty() || unvisitedRoots.hasNext()) {
            Iterator<N> candidates = path.isEmpty() ? unvisitedRoots : path.element().successors;
            if (!candidates.hasNext()) {
                order.add(path.pop().node);
                continue;
            }
            N next = candidates.next();
            if (seen.add(next)) {
                path.push(new Visit<>(next, successors.apply(next).iterator(), 0));
            }
        }
        return order;
    }

    /** The strongly connected components that the roots reach, each after those it points to (Tarjan). */
    public static <N> List<List<N>> components(Collection<N> roots, Function<N, ? extends Iterable<N>> successors) {
        List<List<N>> components = new ArrayList<>();
        Map<N, Visit<N>> visits = new HashMap<>();
        Deque<Visit<N>> path = new ArrayDeque<>();
        Deque<Visit<N>> unassigned = new ArrayDeque<>();
        Iterator<N> unvisitedRoots = roots.iterator();
        while (!path.isEmpty() || unvisitedRoots.hasNext()) {
            Visit<N> current = path.peek();
            if (current == null || current.successors.hasNext()) {
                N next = (current == null ? unvisitedRoots : current.successors).next();
                Visit<N> known = visits.get(next);
                if (known == null) {
                    Visit<N> visit = new Visit<>(next, successors.apply(next).iterator(), visits.size());
                    visits.put(next, visit);
                    path.push(visit);
                    unassigned.push(visit);
                } else if (current != null && known.open) {
                    current.lowest = Math.min(current.lowest, known.index);
                }
                continue;
            }
            path.pop();
            if (current.lowest < current.index) {
                path.element().lowest = Math.min(path.element().lowest, current.lowest);
                continue;
            }
            List<N> component = new ArrayList<>(1);
            while (current.open) {
                Visit<N> member = unassigned.pop();
                member.open = false;
                component.add(member.node);
            }
            components.add(component);
        }
        return components;
    }

    /** A shortest path between two nodes, both included; empty when there is none. */
    public static <N> List<N> shortestPath(N from, N to, Function<N, ? extends Iterable<N>> successors) {
        Map<N, N> cameFrom = new HashMap<>(Map.of(from, from));
        Deque<N> frontier = new ArrayDeque<>(List.of(from));
        while (!frontier.isEmpty() && !cameFrom.containsKey(to)) {
            N node = frontier.remove();
            for (N next : successors.apply(node)) {
                if (cameFrom.putIfAbsent(next, node) == null) {
                    frontier.add(next);
                }
            }
        }
        List<N> path = new ArrayList<>();
        for (N node = cameFrom.containsKey(to) ? to : null; node != null; ) {
            path.add(node);
            node = node.equals(from) ? null : cameFrom.get(node);
        }
        Collections.reverse(path);
        return path;
    }
}
