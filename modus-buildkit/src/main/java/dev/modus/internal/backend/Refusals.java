package dev.modus.internal.backend;

import dev.modus.build.StepFailure;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.List;

/** Turns an error about one step into that step's failure, so that a build can go on with the other answers. */
public final class Refusals {
    private Refusals() {}

    /** The failure of a whole step of the plan. It names the part of a merge that the error points at, if any. */
    public static StepFailure failure(Plan plan, Step step, Diagnostic error) {
        Step part = step.parts().stream()
                .filter(each -> each.span().equals(error.span()))
                .findFirst()
                .orElse(step);
        return new StepFailure(part, cause(error), plan.imagesNeeding(step), List.of());
    }

    /** An error and its advice on one line. */
    public static String cause(Diagnostic error) {
        return error.help() == null ? error.message() : error.message() + " (" + error.help() + ")";
    }
}
