package dev.modus.build;

import dev.modus.plan.Image;
import dev.modus.plan.Step;
import java.util.List;

/**
 * A step that could not be done.
 *
 * @param step the failed step; inside a merge, the failed part when the builder can tell
 * @param cause such as {@code exit code 2}
 * @param answers the images that needed the step
 * @param output the last lines that the step printed, with secrets masked
 */
public record StepFailure(Step step, String cause, List<Image> answers, List<String> output) {
    public StepFailure {
        answers = List.copyOf(answers);
        output = List.copyOf(output);
    }
}
