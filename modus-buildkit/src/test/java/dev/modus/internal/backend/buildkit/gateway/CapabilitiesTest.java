package dev.modus.internal.backend.buildkit.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.plan.Plan;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CapabilitiesTest {
    @Test
    void onlyAnEngineThatLeavesMountPointsGetsAWarning() {
        Plan plan = Program.parse("app :- from(\"base\"), run(\"a\")::with_ssh, run(\"b\")::with_cache(\"/c\").")
                .query("app")
                .plan();
        assertThat(new Capabilities(Set.of()).warnings(plan)).hasSize(1);
        assertThat(new Capabilities(Set.of("exporter.sourcedateepoch")).warnings(plan))
                .isEmpty();
    }
}
