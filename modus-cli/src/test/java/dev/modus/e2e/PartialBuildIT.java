package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is built and tagged when a builder refuses a step, or when one platform of an answer fails. */
class PartialBuildIT {
    // On arm64 the second answer fails while it is built, and the third before anything is.
    private static final String HALVES = """
            base :- from("scratch"), copy("Modusfile", "/").
            app("whole") :- base.
            app("late") :- base, (target_platform(_, "amd64") ; target_platform(_, "arm64"), base::copy("/no", "/")).
            app("early") :- base, (target_platform(_, "amd64") ; target_platform(_, "arm64"), copy("no", "/")).
            """;

    private final String repository = "partial-" + UUID.randomUUID();
    private final Engine engine = Engine.any();

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Backend#all")
    void keepGoingBuildsTheAnswersThatNeedNoRefusedStep(Backend backend) {
        Project project = Project.of("""
                app("fine") :- from("scratch"), copy("Modusfile", "/").
                app("secret") :- from("scratch"), run("true")::with_secret("key", "/key").
                app("same-secret") :- from("scratch"), run(":")::with_secret("key", "/key"), run("true").
                app("merge") :- app("fine"), (run("exit 1"), copy("Modusfile", "/proc/x"))::merge, run("true").
                app("source") :- from("scratch"), copy("nothing-*", "/"), copy("no", "/").
                """);
        Result result = backend.build(project, "app(X)", "--keep-going").run().exits(1);

        assertThat(result.err()).contains("4 of 5 images could not be built", "Modusfile:2:", "Modusfile:4:");
        assertThat(result.digests()).hasSize(1);
        assertThat(result.out()).contains("fine");
    }

    @Test
    void onlyWholeAnswersAreTagged() {
        buildHalves().on(engine).env("MODUS_BACKEND", "buildkit").run().exits(1);

        assertOnlyTheWholeAnswerIsTagged();
    }

    @Test
    void severalBuildersTagOnlyWholeAnswers() {
        try (SocketRelay one = SocketRelay.buildkitd(engine);
                SocketRelay two = SocketRelay.buildkitd(engine)) {
            buildHalves()
                    .args("--backend", "buildkit", "--builder", one.address(), "--builder", two.address())
                    .run()
                    .exits(1);
        }

        assertOnlyTheWholeAnswerIsTagged();
    }

    private Command buildHalves() {
        return Project.of(HALVES)
                .build("app(X)", "--keep-going", "--platform", "linux/amd64,linux/arm64", "-t", repository + ":${X}");
    }

    private void assertOnlyTheWholeAnswerIsTagged() {
        assertThat(engine.docker("images", repository, "--format", "{{.Tag}}")
                        .succeeds()
                        .out())
                .isEqualTo("whole\n");
    }

    /** This machine's own shell stands in for one that the engine can emulate without listing its platform. */
    @Test
    void aRunIsTriedOnAPlatformThatTheBuilderDoesNotList() {
        Project project = Project.of("""
                        app("runs") :- from("scratch"), copy("sh", "/bin/sh"), run("echo ran > /ran").
                        app("fails") :- from("scratch"), copy("sh", "/bin/sh"), run("exit 7").
                        app("foreign") :- from("scratch"), copy("foreign", "/bin/sh"), run("true").
                        """).file("foreign", "no program for this processor", "rwxr-xr-x");
        project.shell("docker run --rm --network none alpine cat /bin/busybox > sh && chmod +x sh")
                .on(engine)
                .succeeds();

        Result result = project.build("app(X)", "--backend", "buildkit", "--keep-going", "--platform", "linux/sparc64")
                .on(engine)
                .run()
                .exits(1);

        assertThat(result.err()).contains("2 of 3 images", "exit code 7\n").containsOnlyOnce("binfmt_misc");
        assertThat(engine.image(result.digests().get(0)).text("/ran")).isEqualTo("ran\n");
    }
}
