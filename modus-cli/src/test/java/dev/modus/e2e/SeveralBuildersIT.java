package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Real engines, each behind a relay that makes it a standalone builder. */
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

    @Test
    void answersThatShareALayerStayTogether() {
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
        // The base is a different image on each engine, so that a step can tell where it runs.
        Project project = Project.of("""
                app(X) :- (X = "a"; X = "b"), from("%s-base"),
                    run(f"if grep -q 3.14 /etc/alpine-release; then echo doomed-$((1 + 1)); sleep 600; fi; echo ${X} >/x").
                """.formatted(name));
        Path layout = project.outside("layout");
        try (Engine victim = Engine.start(Flavour.NEWEST_CONTAINERD);
                SocketRelay one = SocketRelay.buildkitd(victim);
                SocketRelay two = SocketRelay.buildkitd(survivor)) {
            String base = "docker pull -q alpine:$0 && docker tag alpine:$0 " + name + "-base";
            Command.shell(base).args("3.14").on(victim).succeeds();
            Command.shell(base).args("3.15").on(survivor).succeeds();

            try (Running build = project.build("app(X)", "-t", name + ":${X}", "--backend", "auto", "--verbose")
                    .args("--builder", one.address(), "--builder", two.address(), "--output", "oci:" + layout)
                    .start()) {
                build.awaitOutput("doomed-2");
                Running.signal("KILL", victim.pid());

                assertThat(build.await().exits(0).err())
                        .contains(one.address() + " has stopped answering; the other builders take its 1 image");
            }
        }
        assertThat(ImageContent.fromLayout(layout, name + ":a").text("/x")).isEqualTo("a\n");
        assertThat(ImageContent.fromLayout(layout, name + ":b").text("/x")).isEqualTo("b\n");
    }
}
