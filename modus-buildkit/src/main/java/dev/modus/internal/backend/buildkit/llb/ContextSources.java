package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.util.Text;
import dev.modus.plan.Layer;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds what plans copy from the build context, so that nothing else is sent. */
public final class ContextSources {
    private ContextSources() {}

    /** The sources as written, wildcards included. */
    public static SortedSet<String> of(List<Plan> plans) {
        SortedSet<String> sources = new TreeSet<>(Text::compare);
        for (Plan plan : plans) {
            for (Step step : plan.steps()) {
                if (step.action() instanceof Layer layer) {
                    sources.addAll(layer.contextSources());
                }
            }
        }
        return sources;
    }
}
