package dev.modus.render;

import dev.modus.internal.step.StepNotation;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Merge;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.io.IOException;
import java.io.Writer;

/** The plan for a person: runs of steps, each on the one before unless it names another parent, then the images. */
public final class PlanText {
    private PlanText() {}

    public static void write(Plan plan, Writer out) throws IOException {
        StepIds ids = new StepIds(plan);
        int width = Integer.toString(plan.steps().size()).length() + 3;
        Step previous = null;
        for (Step step : plan.steps()) {
            Step parent = step.parent();
            boolean continues = parent != null && parent.equals(previous);
            out.write(previous == null || continues ? "" : "\n");
            String id = ids.of(step);
            String start = parent == null || continues ? "" : ids.of(parent) + ", ";
            line(out, id + " ".repeat(width - id.length()) + start + StepNotation.of(step, ids::of));
            if (step.action() instanceof Merge merge) {
                for (Step part : merge.parts()) {
                    line(out, " ".repeat(width + 2) + StepNotation.of(part, ids::of));
                }
            }
            previous = step;
        }
        line(out, "");
        for (Image image : plan.images()) {
            line(out, image.literal() + " is " + ids.of(image.step()) + ", tagged " + String.join(", ", image.tags()));
        }
    }

    private static void line(Writer out, String text) throws IOException {
        out.write(Text.printable(text) + "\n");
    }
}
