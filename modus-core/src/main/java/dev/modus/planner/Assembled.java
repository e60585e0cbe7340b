package dev.modus.planner;

import dev.modus.plan.Step;
import java.util.List;

/** An image's last step, and the tags given since. */
record Assembled(Step step, List<Tag> tags) {}
