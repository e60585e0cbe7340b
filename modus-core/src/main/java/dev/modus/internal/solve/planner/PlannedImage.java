package dev.modus.internal.solve.planner;

import dev.modus.plan.Step;
import java.util.List;

/** The last step of an image, and the tags that were given to it after that step. */
record PlannedImage(Step step, List<Tag> tags) {}
