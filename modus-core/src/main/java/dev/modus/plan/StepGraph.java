package dev.modus.plan;

import dev.modus.source.Span;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes steps, one object for each distinct pair of parent and action. */
public final class StepGraph {
    // Spelt out, here and in the actions, because a record's own methods take long to link at start-up.
    private record Content(@Nullable Step parent, Action action) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Content that && Objects.equals(parent, that.parent) && action.equals(that.action);
        }

        @Override
        public int hashCode() {
            return 31 * Objects.hashCode(parent) + action.hashCode();
        }
    }

    private final Map<Content, Step> steps = new HashMap<>();

    /** The step with this content. If it exists already, it keeps its first span and rule. */
    public Step step(@Nullable Step parent, Action action, Span span, String rule) {
        Step fresh = new Step(steps.size(), parent, action, span, rule);
        Step known = steps.putIfAbsent(new Content(parent, action), fresh);
        return known == null ? fresh : known;
    }

    /** How many distinct steps have been made. */
    public int size() {
        return steps.size();
    }
}
