package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** {@code --builder NAME} finds the builders that the real buildx has made. */
class NamedBuilderIT {
    private final Engine engine = Engine.of(Flavour.NEWEST);
    private final String name = "b" + UUID.randomUUID();
    private final Project project = Project.of("app :- from(\"scratch\"), write(\"/a\", \"A\").");

    /** A Docker config of this test's own, which still finds buildx. */
    private final Path config = project.outside("config");

    NamedBuilderIT() {
        Io.run(() -> Files.copy(
                engine.dir().resolve("client/config.json"),
                Files.createDirectory(config).resolve("config.json")));
    }

    private Command docker(Object... arguments) {
        return engine.docker(arguments).env("DOCKER_CONFIG", config);
    }

    private Command build(String builder) {
        return project.build("app", "-t", name, "--builder", builder, "--verbose")
                .on(engine)
                .env("DOCKER_CONFIG", config);
    }

    @Test
    void aRemoteBuilderHasSeveralNodesAndItsOwnTlsFiles() {
        Path socket = Io.tempDir().resolve("buildkitd.sock");
        Path store = project.outside("buildx");
        try (Buildkitd daemon = Buildkitd.beside(Engine.of(Flavour.NEWEST_CONTAINERD));
                Socat unix = Socat.unix(socket, daemon.port());
                Socat tls = Socat.mutualTls("TCP:127.0.0.1:" + unix.port())) {
            String secure = "tcp://127.0.0.1:" + tls.port();
            String files = "cacert=%1$s/ca.pem,cert=%1$s/cert.pem,key=%1$s/key.pem,servername=registry.test"
                    .formatted(Certificates.DIR);
            docker("buildx", "create", "--name", name, "--driver=remote", "--driver-opt", files, secure)
                    .env("BUILDX_CONFIG", store)
                    .succeeds();
            docker("buildx", "create", "--name", name, "--append", "unix://" + socket)
                    .env("BUILDX_CONFIG", store)
                    .succeeds();

            Result result = build(name)
                    .args("--output", "files:" + project.outside("out"))
                    .env("BUILDX_CONFIG", store)
                    .succeeds();

            assertThat(result.err()).contains("BuildKit at " + secure + " and BuildKit at unix://" + socket);
            assertThat(project.outside("out")).isDirectoryRecursivelyContaining("glob:**/a");
        }
    }

    /** No image of BuildKit is at hand, so the test makes buildx's container itself, with a relay in it. */
    @Test
    void aContainerIsStartedButNotMade() {
        docker("buildx", "create", "--name", name, "--driver=docker-container").succeeds();
        assertThat(build(name).fails().err())
                .contains("has not been started yet", "docker buildx inspect --bootstrap " + name);

        String container = "buildx_buildkit_" + name + "0";
        try (Buildkitd daemon = Buildkitd.beside(Engine.of(Flavour.NEWEST_CONTAINERD));
                Socat bridge = Socat.into(engine, daemon.port())) {
            // Like a daemon that is still starting, it fails the first question.
            project.file("buildctl", """
                    #!/bin/sh
                    [ -e /up ] || { touch /up; exit 1; }
                    [ $1 = debug ] || exec nc 127.0.0.1 %d
                    """.formatted(bridge.port()), "rwxr-xr-x");
            docker("create", "--name", container, "--network=host", "-v", project.path("buildctl") + ":/bin/buildctl")
                    .args("alpine", "sleep", "600")
                    .succeeds();
            try {
                // The builder knows its engine, whatever the variable says now.
                Result result = build(name)
                        .env("DOCKER_HOST", "unix://" + project.outside("absent.sock"))
                        .succeeds();
                assertThat(result.err()).contains("BuildKit at docker-container://" + container);
            } finally {
                docker("rm", "-f", container).succeeds();
            }
        }
    }

    @Test
    void aContextIsTheBuildKitOfItsEngine() {
        Engine other = Engine.of(Flavour.NEWEST_CONTAINERD);
        docker("context", "create", "other", "--docker", "host=" + other.host()).succeeds();

        assertThat(build("other").succeeds().err()).contains("BuildKit in Docker at " + other.host());
        assertThat(other.image(name).text("/a")).isEqualTo("A");
        assertThat(build("default").env("DOCKER_CONTEXT", "other").succeeds().err())
                .contains("BuildKit in Docker at " + engine.host());
        assertThat(build("othr").fails().err())
                .contains("there is no builder \"othr\"", "the builders are default, other", "did you mean `other`?");
    }
}
