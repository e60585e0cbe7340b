package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The ways to name an engine or a builder, each followed to a real one. */
class EngineAddressIT {
    private final Engine engine = Engine.any();
    private final String tag = "localhost/reached:" + UUID.randomUUID();
    private final Project project =
            Project.of("app :- from(\"scratch\"), copy(\"a\", \"/\").").file("a", tag);

    /** With the engine's tools, but pointed at a socket that nothing listens on. */
    private Command build(Object... options) {
        return project.build("app", "-t", tag)
                .args(options)
                .on(engine)
                .env("DOCKER_HOST", "unix://" + project.outside("absent.sock"));
    }

    private void assertBuilds(Command build, String description) {
        Result result = build.succeeds();
        assertThat(result.err()).contains(description);
        assertThat(engine.docker("rmi", tag).succeeds().out()).contains(tag);
    }

    /** A standalone builder keeps no images, so its work shows only in an output. */
    private void assertExports(Command build, String description) {
        Path files = Io.tempDir().resolve("files");
        assertThat(build.args("--output", "files:" + files).succeeds().err()).contains(description);
        assertThat(files.resolve("app/a")).hasContent(tag);
    }

    @Test
    void aNamedEngineThatDoesNotAnswerIsAnError() {
        String socket = "unix://" + project.outside("absent.sock");

        assertThat(build().fails().err()).contains("no engine answers at " + socket, "DOCKER_HOST");
        assertThat(build().on(engine).env("BUILDKIT_HOST", socket).fails().err())
                .contains("BuildKit at " + socket);
        assertThat(project.dataHome()).doesNotExist();
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void withoutBuildKitTheEngineApiIsUsedInAVersionThatTheEngineSpeaks(Engine any) {
        JsonNode server =
                any.docker("version", "-f", "{{json .Server}}").succeeds().json();
        int oldest = minor(server.get("MinAPIVersion").asText());
        int newest = minor(server.get("ApiVersion").asText());
        try (SocketRelay api = SocketRelay.api(any, head -> head.startsWith("POST /grpc "))) {
            Result result = build().env("DOCKER_HOST", api.address()).succeeds();

            assertThat(result.err()).contains("Engine API", "the engine offers no BuildKit");
            assertThat(api.heads().stream().filter(head -> head.matches("(?s)\\w+ /v1.*")))
                    .isNotEmpty()
                    .allSatisfy(head -> assertThat(minor(head)).isBetween(oldest, newest));
            assertThat(build("--backend", "buildkit")
                            .env("DOCKER_HOST", api.address())
                            .fails()
                            .err())
                    .contains("--backend docker");
        }
    }

    /** Returns 45 for a text whose first version is 1.45. */
    private static int minor(String text) {
        return Integer.parseInt(text.replaceFirst("(?s).*?1\\.(\\d+).*", "$1"));
    }

    @Test
    void tlsComesFromTheVariablesOrFromAContext() {
        try (Socat tls = Socat.mutualTls("UNIX-CONNECT:" + engine.socket())) {
            String address = "tcp://127.0.0.1:" + tls.port();
            Path config = Io.tempDir();
            Command.shell("""
                            docker context create far --docker "host=$0,ca=$1/ca.pem,cert=$1/rsa.pem,key=$1/pkcs8.key"
                            env -u DOCKER_HOST docker context use far
                            """)
                    .args(address, Certificates.DIR)
                    .on(engine)
                    .env("DOCKER_CONFIG", config)
                    .succeeds();

            assertBuilds(
                    build().env("DOCKER_HOST", null).env("DOCKER_CONFIG", config),
                    address + " (named by the Docker context \"far\")");
            assertBuilds(
                    build("--backend", "docker")
                            .env("DOCKER_HOST", address)
                            .env("DOCKER_TLS_VERIFY", 1)
                            .env("DOCKER_CERT_PATH", Certificates.DIR),
                    address);
        }
    }

    @Test
    void aBuilderIsReachedByUnixSocketAndByMutualTls() {
        Path socket = Io.tempDir().resolve("buildkitd.sock");
        try (Buildkitd daemon = Buildkitd.beside(Engine.of(Flavour.NEWEST_CONTAINERD));
                Socat unix = Socat.unix(socket, daemon.port());
                Socat tls = Socat.mutualTls("TCP:127.0.0.1:" + unix.port())) {
            List<Object> secure = List.of("--builder", "tcp://127.0.0.1:" + tls.port(), "--tlsdir", Certificates.DIR);

            assertExports(build().env("BUILDKIT_HOST", "unix://" + socket), socket + " (named by BUILDKIT_HOST)");
            assertExports(build(secure), "BuildKit at tcp://");
            assertThat(build(secure, "--tlsservername", "another.test").fails().err())
                    .contains("another.test");
        }
    }

    @Test
    void aBuilderIsReachedInAContainer() {
        String container = "buildkitd-" + UUID.randomUUID();
        try (Buildkitd daemon = Buildkitd.beside(Engine.of(Flavour.NEWEST_CONTAINERD));
                Socat bridge = Socat.into(engine, daemon.port())) {
            project.file(
                    "buildctl", "#!/bin/sh\n[ $1 = dial-stdio ] && exec nc 127.0.0.1 " + bridge.port(), "rwxr-xr-x");
            engine.docker("run", "-d", "--name", container, "--network=host")
                    .args("-v", project.path("buildctl") + ":/bin/buildctl", "alpine", "sleep", "600")
                    .succeeds();
            Command build =
                    build("--builder", "docker-container://" + container).on(engine);
            try {
                assertExports(build, "BuildKit at docker-container://");
            } finally {
                engine.docker("rm", "-f", container).succeeds();
            }

            assertThat(build.fails().err()).contains("No such container: " + container);
        }
    }

    @Test
    void anEngineAndABuilderAreReachedBySsh() throws IOException {
        try (Buildkitd daemon = Buildkitd.beside(Engine.of(Flavour.NEWEST_CONTAINERD))) {
            Path home = sshHome(daemon);
            String path = home + ":" + System.getenv("PATH");
            String docker = "ssh://root@far.test" + engine.socket();

            assertBuilds(build().env("PATH", path).env("DOCKER_HOST", docker), "BuildKit in Docker at " + docker);
            assertExports(
                    build("--builder", "ssh://far.test:22/run/it's.sock").env("PATH", path), "BuildKit at ssh://");

            Files.writeString(home.resolve("user.pub"), "");
            assertThat(build().env("PATH", path)
                            .env("DOCKER_HOST", docker)
                            .fails()
                            .err())
                    .contains("Permission denied");
        }
    }

    /** A folder with an {@code ssh} that starts a real sshd for each connection, with no port and keys of its own. */
    private Path sshHome(Buildkitd daemon) {
        Project home = new Project()
                .file("ssh", "#!/bin/sh\nexec /usr/bin/ssh -F \"${0%/*}/client\" \"$@\"\n", "rwxr-xr-x")
                .file("buildctl", """
                        #!/bin/sh
                        [ "$*" = "--addr=unix:///run/it's.sock dial-stdio" ] && exec socat - TCP:127.0.0.1:%d
                        """.formatted(daemon.port()), "rwxr-xr-x");
        home.file("client", """
                ProxyCommand unshare --mount sh -c 'mount -t tmpfs tmpfs /run && mkdir /run/sshd && exec /usr/sbin/sshd -i -f %1$s/server'
                IdentityFile %1$s/user
                IdentitiesOnly yes
                BatchMode yes
                StrictHostKeyChecking accept-new
                UserKnownHostsFile %1$s/known
                """.formatted(home.dir())).file("server", """
                        HostKey %1$s/host
                        AuthorizedKeysFile %1$s/user.pub
                        StrictModes no
                        SetEnv HOME=%1$s PATH=%1$s:%2$s/bin:/usr/bin:/bin
                        """.formatted(home.dir(), engine.dir()));
        home.shell("for key in host user; do ssh-keygen -q -t ed25519 -N '' -f $key; done")
                .succeeds();
        return home.dir();
    }
}
