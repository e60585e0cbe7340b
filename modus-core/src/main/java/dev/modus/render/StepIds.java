package dev.modus.render;

import dev.modus.plan.Plan;
import dev.modus.plan.Step;

/** Short names for a plan's steps, by their order in it. */
final class StepIds {
    private final int[] positions;

    StepIds(Plan plan) {
        positions = new int
                [plan.steps().isEmpty()
                        ? 0
                        : plan.steps().get(plan.steps().size() - 1).number() + 1];
        int position = 0;
        for (Step step : plan.steps()) {
            positions[step.number()] = ++position;
        }
    }

    String of(Step step) {
        return "s" + positions[step.number()];
    }
}
