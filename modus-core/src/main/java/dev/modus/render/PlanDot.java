package dev.modus.render;

import dev.modus.internal.step.StepNotation;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;

/** The plan as a Graphviz graph: a solid arrow from each parent, a dashed one from each source of a copy. */
public final class PlanDot {
    private PlanDot() {}

    public static void write(Plan plan, Writer out) throws IOException {
        StepIds ids = new StepIds(plan);
        try (DotWriter dot = new DotWriter(out, "plan", "rankdir=TB")) {
            for (Step step : plan.steps()) {
                List<String> lines = new ArrayList<>(List.of(ids.of(step) + "  " + StepNotation.of(step, ids::of)));
                if (step.action() instanceof Merge merge) {
                    merge.parts().forEach(part -> lines.add("  " + StepNotation.of(part, ids::of)));
                }
                dot.node(ids.of(step), lines, step.action() instanceof Layer ? DotWriter.PLAIN : DotWriter.FAINT);
                for (Step input : new LinkedHashSet<>(step.inputs())) {
                    dot.edge(ids.of(input), ids.of(step), !input.equals(step.parent()));
                }
            }
            int count = 0;
            for (Image image : plan.images()) {
                List<String> lines = new ArrayList<>(List.of(image.literal()));
                lines.addAll(image.tags());
                dot.node("image" + ++count, lines, DotWriter.GOAL);
                dot.edge(ids.of(image.step()), "image" + count, false);
            }
        }
    }
}
