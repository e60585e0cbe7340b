package dev.modus.plan;

import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An action applied to a parent image. Steps are interned, so within a plan equal steps are one
 * object, and no comparison walks the graph.
 */
public final class Step {
    private final int number;
    private final @Nullable Step parent;
    private final Action action;
    private final @Nullable Expand expand;
    private final @Nullable Platform platform;
    private final Span span;
    private final String rule;

    /** Only Modus makes steps. This constructor may change in any release. */
    public Step(int number, @Nullable Step parent, Action action, @Nullable Expand expand, Span span, String rule) {
        this.number = number;
        this.parent = parent;
        this.action = action;
        this.expand = expand;
        this.platform = action instanceof From from ? from.platform() : parent == null ? null : parent.platform;
        this.span = span;
        this.rule = rule;
    }

    /** Distinct within a plan, and greater than that of any step this one needs. */
    public int number() {
        return number;
    }

    /** The image that the action applies to. Null for a {@link Base}, and for a part of a {@link Merge}. */
    public @Nullable Step parent() {
        return parent;
    }

    public Action action() {
        return action;
    }

    /** Null unless the action holds templates that a builder has yet to expand. */
    public @Nullable Expand expand() {
        return expand;
    }

    /** The platform that a {@code from} chose for this step's image; null if it has the plan's. */
    public @Nullable Platform platform() {
        return platform;
    }

    /** Where the step is first written. */
    public Span span() {
        return span;
    }

    /** The name of the image rule that first asked for the step. */
    public String rule() {
        return rule;
    }

    /** The steps that make this step's layer: a merge's parts, else the step itself. None without a layer. */
    public List<Step> parts() {
        if (action instanceof Merge merge) {
            return merge.parts();
        }
        return action instanceof Layer ? List.of(this) : List.of();
    }

    /** The runs among {@link #parts()}. */
    public List<Run> runs() {
        List<Run> runs = new ArrayList<>();
        for (Step part : parts()) {
            if (part.action instanceof Run run) {
                runs.add(run);
            }
        }
        return runs;
    }

    /** What decides, beside its content, whether the step runs again. */
    public Caching caching() {
        return action instanceof Layer layer ? layer.caching() : Caching.DEFAULT;
    }

    /** The images that must exist first: the parent, then the sources of copies and mounts. */
    public List<Step> inputs() {
        List<Step> inputs = new ArrayList<>(2);
        if (parent != null) {
            inputs.add(parent);
        }
        if (action instanceof Layer layer) {
            inputs.addAll(layer.sourceImages());
        }
        return inputs;
    }

    /** The action much as a Modusfile writes it, such as {@code run("make")}. */
    @Override
    public String toString() {
        return action.toString();
    }
}
