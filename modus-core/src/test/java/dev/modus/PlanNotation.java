package dev.modus;

import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Merge;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import java.util.List;
import java.util.stream.Collectors;

/** A plan as the case files write it: one line for each image. */
final class PlanNotation {
    private PlanNotation() {}

    static List<String> of(Plan plan) {
        return plan.images().stream()
                .map(image -> image.literal() + ": " + chain(image.step()))
                .toList();
    }

    private static String chain(Step step) {
        return (step.parent() == null ? "" : chain(step.parent()) + " > ") + single(step);
    }

    private static String single(Step step) {
        if (step.action() instanceof Merge merge) {
            return merge.parts().stream().map(PlanNotation::single).collect(Collectors.joining(" > ", "merge[", "]"));
        } else if (step.action() instanceof Copy copy) {
            String clean = ImagePaths.clean(copy.destination());
            boolean directory =
                    ImagePaths.resolveDestination("/x", copy.destination()).endsWith("/");
            String destination = directory && !clean.equals(".") && !clean.equals("/") ? clean + "/" : clean;
            return (copy.image() == null ? "" : "<" + chain(copy.image()) + ">")
                    + Text.literal("copy", List.of(copy.source(), destination));
        } else if (step.action() instanceof Run run) {
            StringBuilder text = new StringBuilder(run.toString());
            text.append(run.workdir() == null ? "" : " in " + Text.quote(ImagePaths.clean(run.workdir())));
            run.env().forEach((name, value) -> text.append(" with " + name + "=" + Text.quote(value)));
            return text.toString();
        }
        return step.toString();
    }
}
