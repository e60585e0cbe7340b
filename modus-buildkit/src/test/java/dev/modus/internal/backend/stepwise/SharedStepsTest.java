package dev.modus.internal.backend.stepwise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.build.BuildRequest;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedStepsTest {
    /** The name of the last step, on a base that every plan shares. */
    private static String name(String steps, String value, String platform) {
        Plan plan = Program.parse("app :- from(\"x\", \"linux/s390x\"), " + steps.formatted(value) + ".")
                .query("app")
                .platform(Platform.parse(platform))
                .plan();
        return SharedSteps.names(plan, BuildRequest.of(Path.of("."), plan).request())
                .get(plan.images().get(0).step());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "run(\"%s\")",
                "(run(\"make\"), run(\"%s\"))::merge",
                "(run(\"make\"), download(\"https://host/%s\")::copy(\"/\", \"/\"))::merge",
                "download(\"https://%s:pw@host/a\")::copy(\"/\", \"/\")",
                "run(\"make\")::cache_key_from(\"%s\")"
            })
    void twoPlansShareAStepOnlyIfAllOfItIsTheSame(String steps) {
        assertThat(name(steps, "a", "linux/amd64"))
                .isEqualTo(name(steps, "a", "linux/arm64"))
                .isNotEqualTo(name(steps, "b", "linux/arm64"));
    }
}
