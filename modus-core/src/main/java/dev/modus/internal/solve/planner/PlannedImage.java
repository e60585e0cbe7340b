package dev.modus.internal.solve.planner;

import dev.modus.plan.Step;
import java.util.List;

/** An image's last step, and the tags given since. */
record PlannedImage(Step step, List<Tag> tags) {}
