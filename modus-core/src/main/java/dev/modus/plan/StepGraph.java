package dev.modus.plan;

import dev.modus.source.Span;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes steps, one object for each distinct pair of parent and action. */
public final class StepGraph {
    private final Map<List<@Nullable Object>, Step> steps = new HashMap<>();
    private int made;

    /** The step with this content. If it exists already, it keeps its first span and rule. */
    public Step step(@Nullable Step parent, Action action, Span span, String rule) {
        return steps.computeIfAbsent(content(parent, action), first -> new Step(made++, parent, action, span, rule));
    }

    /** A run or a copy for a merge. It is not shared with other merges, so that a failure points at the right one. */
    public Step part(Layer action, Span span, String rule) {
        return new Step(made++, null, action, span, rule);
    }

    /** How many steps and parts have been made. */
    public int size() {
        return made;
    }

    /**
     * Lists, because linking the first record's own {@code hashCode} takes a sixth of a small command's time. Only the
     * rarer operators, whose records are not the default ones, pay that.
     */
    private static List<@Nullable Object> content(@Nullable Step parent, Action action) {
        if (action instanceof Run run) {
            Sandbox sandbox = unlessDefault(run.sandbox(), Sandbox.DEFAULT);
            Caching caching = unlessDefault(run.caching(), Caching.DEFAULT);
            return Arrays.asList(parent, run.command(), run.workdir(), run.env(), sandbox, caching);
        } else if (action instanceof Copy copy) {
            Caching caching = unlessDefault(copy.caching(), Caching.DEFAULT);
            return Arrays.asList(
                    parent, copy.image(), copy.source(), copy.destination(), copy.owner(), copy.mode(), caching);
        } else if (action instanceof Setting setting) {
            return Arrays.asList(parent, setting.kind(), setting.values(), setting.options());
        } else if (action instanceof Merge merge) {
            return Arrays.asList(
                    parent,
                    merge.parts().stream()
                            .map(part -> content(null, part.action()))
                            .toList());
        }
        return Arrays.asList(parent, ((From) action).reference());
    }

    private static <T> @Nullable T unlessDefault(T value, T standard) {
        return value == standard ? null : value;
    }
}
