package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** One build that is shared out among standalone builders. */
class SeveralBuildersIT {
    private final String name = "localhost/pool-" + UUID.randomUUID();

    private List<String> tagsOn(Engine engine) {
        return engine.docker("images", "--format", "{{.Tag}}", name)
                .succeeds()
                .out()
                .lines()
                .sorted()
                .toList();
    }

    private static void copy(Engine engine, String from, String to) {
        Command.of("skopeo", "copy", "--src-tls-verify=false", "--dest-tls-verify=false")
                .args("docker://" + engine.base(from), "docker://" + engine.base(to))
                .succeeds();
    }

    @Test
    void answersThatShareALayerStayTogether() {
        // These builders are always engines behind a relay, because an engine's tags show what it built.
        Engine first = Engine.of(Flavour.NEWEST);
        Engine second = Engine.of(Flavour.DOCKER20);
        Project project = Project.of("""
                        family("a1", "a"). family("a2", "a"). family("b1", "b"). family("b2", "b").
                        app(X) :- family(X, Shared), from("alpine"), copy(Shared, "/").
                        """).file("a", "A").file("b", "B");
        try (SocketRelay one = SocketRelay.buildkitd(first);
                SocketRelay two = SocketRelay.buildkitd(second)) {
            String absent = "unix://" + project.outside("absent.sock");

            Result result = project.build("app(X)", "-t", name + ":${X}", "--backend", "auto")
                    .args("--builder", one.address(), "--builder", absent, "--builder", two.address())
                    .succeeds();

            assertThat(result.digests()).hasSize(4);
            assertThat(result.err()).contains("warning: cannot reach BuildKit at " + absent);
            assertThat(tagsOn(first)).containsExactly("a1", "a2");
            assertThat(tagsOn(second)).containsExactly("b1", "b2");
        }
    }

    @Test
    void theAnswersOfABuilderThatIsKilledMoveToTheOthers() {
        Engine survivor = Engine.of(Flavour.NEWEST_CONTAINERD);
        String base = "base-" + UUID.randomUUID();
        // The base is a different image in each builder's mirror, so that a step can tell where it runs.
        Project project = Project.of("""
                app(X) :- (X = "a"; X = "b"), from("%s"),
                    run(f"if grep -q 3.14 /etc/alpine-release; then echo doomed-$((1 + 1)); sleep 600; fi; echo ${X} >/x").
                """.formatted(base));
        Path layout = project.outside("layout");
        try (Engine victim = Engine.start(Flavour.NEWEST_CONTAINERD);
                Buildkitd one = Buildkitd.beside(victim);
                Buildkitd two = Buildkitd.beside(survivor)) {
            copy(victim, "alpine:3.14", base);
            copy(survivor, "alpine:3.15", base);

            try (Running build = project.build("app(X)", "-t", name + ":${X}", "--backend", "auto", "--verbose")
                    .args("--builder", one.address(), "--builder", two.address(), "--output", "oci:" + layout)
                    .start()) {
                build.awaitOutput("doomed-2");
                one.kill();

                assertThat(build.await().exits(0).err())
                        .contains(one.address() + " has stopped answering; the other builders take its 1 image");
            }
        }
        assertThat(ImageContent.fromLayout(layout, name + ":a").text("/x")).isEqualTo("a\n");
        assertThat(ImageContent.fromLayout(layout, name + ":b").text("/x")).isEqualTo("b\n");
    }
}
