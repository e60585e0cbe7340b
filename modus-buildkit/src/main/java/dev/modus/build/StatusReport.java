package dev.modus.build;

import java.util.List;

/**
 * The status of each answer of a request, in order.
 *
 * @param failures the steps whose base or files could not be read. The answers that need one are unknown.
 */
public record StatusReport(List<AnswerStatus> answers, List<StepFailure> failures) {
    public StatusReport {
        answers = List.copyOf(answers);
        failures = List.copyOf(failures);
    }
}
