package dev.modus.internal.backend.stepwise.docker;

import static dev.modus.internal.backend.ActionSamples.BASE;
import static dev.modus.internal.backend.ActionSamples.CONFIG;
import static dev.modus.internal.backend.ActionSamples.plan;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.BuildRequest;
import dev.modus.plan.Copy;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A change to any component of a layer changes its cache key. */
class StepKeyCoverageTest {
    @ParameterizedTest(name = "{0}")
    @MethodSource("dev.modus.internal.backend.ActionSamples#changesToLayers")
    void aChangeGivesAnotherKey(String component, Step before, Step after) {
        // A no_cache step is not looked up, so that needs no place in its key.
        if (!component.equals("Caching.disabled")) {
            assertThat(engineApiKey(after)).isNotEqualTo(engineApiKey(before));
        }
    }

    private static String engineApiKey(Step step) {
        List<String> keys = new ArrayList<>(step.caching().keys());
        step.caching().probes().forEach(probe -> keys.add("the output of " + probe));
        StepKey key = new StepKey(imageOf(BASE), keys);
        for (Step part : step.parts()) {
            if (part.action() instanceof Copy copy) {
                key.addCopy(copy, imageOf(copy.image()));
            } else {
                key.addRun(
                        (Run) part.action(),
                        BuildRequest.of(Path.of("."), plan(step)).request());
            }
        }
        return key.finish();
    }

    private static SnapshotImage imageOf(Step step) {
        return new SnapshotImage(CONFIG, new Snapshot("id of " + step, List.of(), Instant.EPOCH));
    }
}
