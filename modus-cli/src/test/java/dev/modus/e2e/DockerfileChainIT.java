package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DockerfileChainIT {
    @Test
    void theExampleBuildsEachDockerfileOnTheOneBefore() {
        Engine engine = Engine.any();

        Result built = Project.copyOf("examples/dockerfiles")
                .modus("build", ".", "--json")
                .on(engine)
                .succeeds();

        assertThat(built.json().findValues("tags")).hasToString("[[\"example/app:3.15\"], [\"example/app:3.17\"]]");
        assertThat(built.err()).doesNotContain("warning");
        assertThat(engine.run("example/app:3.15").out()).isEqualTo("Built on Alpine 3.15\n");
    }
}
