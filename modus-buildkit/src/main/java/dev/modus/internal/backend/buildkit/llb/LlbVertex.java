package dev.modus.internal.backend.buildkit.llb;

import com.google.protobuf.ByteString;
import dev.modus.plan.Step;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One op in a {@link LlbGraph}, which has one vertex for each digest. */
public final class LlbVertex {
    private final String digest;
    private final ByteString op;
    private final List<LlbVertex> inputs;
    private final String name;
    private final @Nullable Step step;

    LlbVertex(String digest, ByteString op, List<LlbVertex> inputs, String name, @Nullable Step step) {
        this.digest = digest;
        this.op = op;
        this.inputs = inputs;
        this.name = name;
        this.step = step;
    }

    String digest() {
        return digest;
    }

    /** The serialised {@code Op}. */
    public ByteString op() {
        return op;
    }

    /** The name in the engine's status reports. It is unique within the graph. */
    String name() {
        return name;
    }

    /** The first step that compiled to this op. It is null for the context and for helper ops. */
    public @Nullable Step step() {
        return step;
    }

    public List<LlbVertex> inputs() {
        return inputs;
    }

    public boolean hasInputs() {
        return !inputs.isEmpty();
    }

    /** This vertex and all that it needs, inputs first. */
    public Set<LlbVertex> closure() {
        Set<LlbVertex> done = new LinkedHashSet<>();
        Deque<LlbVertex> path = new ArrayDeque<>(List.of(this));
        Deque<Iterator<LlbVertex>> unvisited = new ArrayDeque<>(List.of(inputs.iterator()));
        while (!path.isEmpty()) {
            if (unvisited.element().hasNext()) {
                LlbVertex input = unvisited.element().next();
                if (!done.contains(input)) {
                    path.push(input);
                    unvisited.push(input.inputs.iterator());
                }
            } else {
                unvisited.pop();
                done.add(path.pop());
            }
        }
        return done;
    }
}
