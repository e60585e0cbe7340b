package dev.modus.internal.step;

import dev.modus.plan.Action;
import dev.modus.plan.Expand;
import dev.modus.plan.Layer;
import dev.modus.plan.Mount;
import dev.modus.plan.Step;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes steps, one object for each distinct pair of parent and {@linkplain StepDescription description}. */
public final class StepInterner {
    private final Map<List<@Nullable Object>, Step> steps = new HashMap<>();
    private int made;

    /** The step with this content. If it exists already, it keeps its first span and rule. */
    public Step step(@Nullable Step parent, Action action, Span span, String rule) {
        return step(parent, action, null, span, rule);
    }

    /** As the other {@code step}, for an action that may hold templates. */
    public Step step(@Nullable Step parent, Action action, @Nullable Expand expand, Span span, String rule) {
        Step fresh = new Step(made, parent, action, expand, span, rule);
        Step existing = steps.putIfAbsent(key(fresh), fresh);
        if (existing != null) {
            return existing;
        }
        made++;
        return fresh;
    }

    /** A part of a merge. It is not shared with other merges, so that a failure points at the right one. */
    public Step part(Layer action, @Nullable Expand expand, Span span, String rule) {
        return new Step(made++, null, action, expand, span, rule);
    }

    /** How many steps and parts have been made. */
    public int size() {
        return made;
    }

    private static List<@Nullable Object> key(Step step) {
        List<@Nullable Object> key = StepDescription.describe(step, new Components()).components;
        key.add(step.parent());
        key.add(StepDescription.unmaskedAddress(step.action()));
        return key;
    }

    /** Plain lists, because linking a record's own {@code hashCode} takes a sixth of a small command's time. */
    private static final class Components implements StepSink {
        private final List<@Nullable Object> components = new ArrayList<>(4);

        @Override
        public void call(String name, List<String> args) {
            add(name, args);
        }

        @Override
        public void callWithLists(String name, List<List<String>> lists, List<String> rest) {
            add(name, List.of(lists, rest));
        }

        @Override
        public void mounts(List<Mount> mounts) {
            add(StepField.MOUNTS, mounts);
        }

        @Override
        public void source(Step image) {
            components.add(image);
        }

        @Override
        public void flag(StepField field) {
            components.add(field);
        }

        @Override
        public void text(StepField field, String value) {
            add(field, value);
        }

        @Override
        public void texts(StepField field, List<String> values) {
            add(field, values);
        }

        @Override
        public void entries(StepField field, Map<String, String> entries) {
            add(field, entries);
        }

        @Override
        public void rows(StepField field, List<Map<String, String>> rows) {
            add(field, rows);
        }

        @Override
        public void steps(StepField field, List<Step> steps) {
            add(field, steps.stream().map(StepInterner::key).toList());
        }

        private void add(Object name, Object value) {
            components.add(name);
            components.add(value);
        }
    }
}
