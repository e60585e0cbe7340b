package dev.modus.internal.backend.stepwise.docker;

import static dev.modus.internal.backend.ActionSamples.BASE;
import static dev.modus.internal.backend.ActionSamples.CONFIG;
import static dev.modus.internal.backend.ActionSamples.plan;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.BuildRequest;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Mount;
import dev.modus.plan.Step;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A change to any component of a layer changes its cache key. */
class StepKeyCoverageTest {
    /** The components that need no place in a key, with the reasons. */
    private static final Map<String, String> EXEMPT = Map.of(
            "Caching.disabled", "a no_cache step is not looked up",
            "Mount.image", "the sample's mount is a cache, which has no image; a bind mount goes by its files");

    private static final StepKey.Sources SOURCES = new StepKey.Sources() {
        @Override
        public SnapshotImage image(Step source) {
            return imageOf(source);
        }

        @Override
        public String digest(Copy copy) {
            throw new AssertionError("the samples copy from an image");
        }

        @Override
        public String digest(Mount bind) {
            return "the files of " + bind.image();
        }
    };

    @ParameterizedTest(name = "{0}")
    @MethodSource("dev.modus.internal.backend.ActionSamples#changesToLayers")
    void aChangeGivesAnotherKey(String component, Step before, Step after) throws IOException {
        assertThat(engineApiKey(after).equals(engineApiKey(before)))
                .as(EXEMPT.getOrDefault(component, "the key stays the same"))
                .isEqualTo(EXEMPT.containsKey(component));
    }

    private static String engineApiKey(Step step) throws IOException {
        List<String> keys = new ArrayList<>(step.caching().keys());
        step.caching().probes().forEach(probe -> keys.add("the output of " + probe));
        StepKey key = new StepKey(imageOf(BASE), keys);
        for (Step part : step.parts()) {
            key.addPart(
                    (Layer) part.action(),
                    BuildRequest.of(Path.of("."), plan(step)).request(),
                    SOURCES);
        }
        return key.finish();
    }

    private static SnapshotImage imageOf(Step step) {
        return new SnapshotImage(CONFIG, new Snapshot("id of " + step, List.of(), Instant.EPOCH));
    }
}
