package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Which image a {@code from} gives on each platform, whatever was pulled before, and what is inherited from it. */
class BaseChoiceIT {
    private static final String OWN = System.getProperty("os.arch").equals("aarch64") ? "arm64" : "amd64";
    private static final String FOREIGN = OWN.equals("amd64") ? "arm64" : "amd64";

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void aPinnedIndexGivesEachPlatformItsOwnBase(Engine engine) {
        HandMadeBase base = HandMadeBase.index(engine, "amd64", "amd64/v3", "arm64", "arm/v6", "arm/v7");
        Project project = on(base.pinned());

        assertOwnBases(project, "docker", engine, FOREIGN);
        assertOwnBases(project, "docker", engine, OWN);
        assertOwnBases(project, "docker", engine, "arm/v6", "arm/v7", "amd64", "amd64/v3", "arm64");
        assertThat(architecture(engine, base.pinned())).isEqualTo(OWN);
    }

    @Test
    void aPullForAnotherPlatformLeavesNoNameThatMisleads() {
        Engine engine = Engine.any();
        HandMadeBase base = HandMadeBase.index(engine, "amd64", "arm64", "arm/v7");
        Project project = on(base.tagged());

        assertOwnBases(project, "docker", engine, "arm/v7");
        assertOwnBases(project, "docker", engine, OWN);
        assertOwnBases(project, "buildkit", engine, "amd64", "arm64");
        assertThat(architecture(engine, base.pinned())).isEqualTo(OWN);
    }

    @Test
    void theUsersPullForAnotherPlatformMisleadsNoBuilder() {
        Engine engine = Engine.any();
        HandMadeBase base = HandMadeBase.index(engine, "amd64", "arm64", "arm/v6", "arm/v7");
        engine.docker("pull", "--platform", "linux/arm/v6", base.tagged()).succeeds();

        assertOwnBases(on(base.tagged()), "buildkit", engine, "arm64", "arm/v7", "arm/v6");
        assertOwnBases(on(base.pinned()), "docker", engine, "arm/v7", OWN);
    }

    @Test
    void anImageBuiltUnderTheBasesNameServesOnlyItsOwnPlatform() {
        Engine engine = Engine.any();
        HandMadeBase base = HandMadeBase.index(engine, "amd64", "arm64");
        Project project = on(base.tagged());
        project.build("app", "--platform", "linux/" + FOREIGN, "-t", base.tagged())
                .succeeds();

        assertOwnBases(project, "embedded", engine, OWN);
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void aCopyFromAnImageOfAnotherPlatformWarnsTheFirstTimeToo(Engine engine) {
        HandMadeBase base = HandMadeBase.single(engine, FOREIGN, "\"config\": {}");
        Result result = Project.of("""
                        app :- from("scratch"), from("%s")::copy("/platform", "/copied").
                        """.formatted(base.tagged()))
                .build("app", "--backend", "docker")
                .on(engine)
                .succeeds();

        assertThat(result.err()).contains("the base image is for linux/" + FOREIGN);
        assertThat(engine.image(result.digests().get(0)).text("/copied")).isEqualTo(FOREIGN);
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Backend#all")
    void keysMatchInAnyCaseAndTriggersAreDroppedOrRefused(Backend backend) {
        HandMadeBase base = HandMadeBase.single(backend.engine(), OWN, """
                "Config": {"env": ["PATH=/opt", "A=1"], "WORKINGDIR": "/srv", "onbuild": ["RUN make"]}""");
        Project project = Project.of("app :- from(\"%s\")::set_env(\"B\", \"2\").".formatted(base.tagged()));
        Path layout = project.outside("layout");
        Result result = backend.build(project, "app", "-t", "any-case:1", "-o", "oci:" + layout)
                .succeeds();

        var config = Command.of("skopeo", "inspect", "--config", "--raw", "oci:" + layout)
                .succeeds();
        assertThat(config.json().at("/config/Env").toString()).isEqualTo("[\"PATH=/opt\",\"A=1\",\"B=2\"]");
        assertThat(config.json().at("/config/WorkingDir").asText()).isEqualTo("/srv");
        assertThat(config.out()).doesNotContain("RUN make");
        assertThat(result.err()).contains("warning", "ONBUILD", "RUN make", "Modusfile:1:8");

        project.file("Modusfile", "app :- dockerfile(\".\").").file("Dockerfile", "FROM " + base.tagged());
        assertThat(backend.build(project, "app").fails().err())
                .containsPattern("Dockerfile:1:.*error.*ONBUILD.*RUN make");
    }

    private static Project on(String base) {
        return Project.of("app :- from(\"%s\"), copy(\"Modusfile\", \"/\").".formatted(base));
    }

    private static String architecture(Engine engine, String image) {
        return engine.docker("image", "inspect", "-f", "{{.Architecture}}", image)
                .succeeds()
                .out()
                .strip();
    }

    private static void assertOwnBases(Project project, String backend, Engine engine, String... platforms) {
        List<String> names = Arrays.stream(platforms).map("linux/"::concat).toList();
        Path files = project.outside(UUID.randomUUID().toString());
        project.build("app", "--backend", backend, "--platform", String.join(",", names), "-o", "files:" + files)
                .on(engine)
                .succeeds();

        assertThat(Command.shell("find . -name platform -exec cat {} ';' -exec echo ';'")
                        .in(files)
                        .succeeds()
                        .out()
                        .lines())
                .containsExactlyInAnyOrder(platforms);
    }
}
