package dev.modus.build;

import java.util.List;

/**
 * The images that a build made, and the steps that failed.
 *
 * @param images one for each answer that was built whole, on all of its platforms, in the order of the answers
 */
public record BuildResult(List<BuiltImage> images, List<StepFailure> failures) {
    public BuildResult {
        images = List.copyOf(images);
        failures = List.copyOf(failures);
    }

    /** Whether no step failed. */
    public boolean succeeded() {
        return failures.isEmpty();
    }
}
