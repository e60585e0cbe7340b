package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.e2e.PrivateRegistry.Access;
import dev.modus.internal.image.oci.Digest;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Logins and refusals on their way through a real engine to a real registry. */
class RegistryLoginIT {
    private final Engine engine = Engine.of(Flavour.NEWEST_CONTAINERD);

    @AutoClose
    private final PrivateRegistry registry = new PrivateRegistry(Access.BASIC).reachableFrom(engine);

    private final Project project =
            Project.of("app :- from(\"scratch\"), copy(\"a\", \"/\").").file("a", "A" + registry.port());

    @Test
    void podmansLoginServesModusTheEngineAndBuildKit() {
        Path logins = PrivateRegistry.config("{\"auths\": {\"%s/team\": {\"auth\": \"%s\"}}}"
                        .formatted(registry.address(), PrivateRegistry.AUTH))
                .resolve("config.json");
        String name = registry.address() + "/team/app";
        StringBuilder large = new StringBuilder();
        new Random(1).longs(100_000).forEach(large::append);
        project.file("a", large.toString());

        project.build("app", "--push", "-t", name + ":here")
                .env("REGISTRY_AUTH_FILE", logins)
                .succeeds();
        Result result = Project.of("app :- from(\"%s:here\").".formatted(name))
                .build("app", "--debug", "--push", "-t", name + ":engine")
                .on(engine)
                .env("REGISTRY_AUTH_FILE", logins)
                .succeeds();

        assertThat(registry.image("team/app:engine").text("/a"))
                .isEqualTo(Digest.of(large.toString().getBytes(UTF_8)).toString());
        assertThat(result.err())
                .contains("debug: gRPC moby.buildkit.v1.Control/Solve", "/push: 200")
                .doesNotContain("from this machine", PrivateRegistry.PASSWORD, PrivateRegistry.AUTH);
    }

    @Test
    void aPushThatBuildkitdIsRefusedShowsItsError() {
        try (SocketRelay daemon = SocketRelay.buildkitd(engine)) {
            Result result = project.build("app", "--push", "-t", registry.address() + "/app")
                    .env("BUILDKIT_HOST", daemon.address())
                    .env("MODUS_BACKEND", "buildkit")
                    .fails();

            assertThat(result.err())
                    .containsPattern("the engine's push failed \\(.*(401|authoriz|denied)")
                    .doesNotContain("cannot reach");
        }
    }
}
