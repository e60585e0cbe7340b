package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.e2e.PrivateRegistry.Access;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Pushes to and pulls from real registries that ask for a login. */
class PushIT {
    private static Project project(String base) {
        return Project.of("""
                        app(X) :- (X = "a"; X = "b"), (from("%s"), copy(X, "/which"))::set_cmd(["cat", "/which"]).
                        child(Base) :- from(Base), copy("b", "/more").
                        """.formatted(base)).file("a", "A").file("b", "B");
    }

    static Stream<Arguments> backendsAndLogins() {
        Stream<Backend> each = Stream.of("embedded", "buildkit", "docker").map(name -> new Backend(name, Engine.any()));
        return Stream.concat(
                each.map(backend -> Arguments.of(backend, Access.BASIC)),
                Backend.all().stream().map(backend -> Arguments.of(backend, Access.TOKEN)));
    }

    /** The password comes from the config file, and the identity token from a helper. */
    private static Command loggedIn(Command command, PrivateRegistry registry, Access access) {
        if (access == Access.BASIC) {
            return command.env("DOCKER_CONFIG", PrivateRegistry.login(registry.address()));
        }
        Project helper = new Project()
                .file(
                        "docker-credential-vault",
                        """
                #!/bin/sh
                [ "$(cat)" = %s ] || { echo 'credentials not found in native keychain'; exit 1; }
                echo '{"Username": "<token>", "Secret": "%s"}'
                """.formatted(registry.address(), TokenService.IDENTITY_TOKEN),
                        "rwxr-xr-x");
        return command.env("DOCKER_CONFIG", PrivateRegistry.config("{\"credsStore\": \"vault\"}"))
                .env("PATH", helper.dir() + ":" + System.getenv("PATH"));
    }

    @ParameterizedTest
    @MethodSource("backendsAndLogins")
    void pullsAndPushesWithALogin(Backend backend, Access access) {
        try (PrivateRegistry registry = new PrivateRegistry(access).reachableFrom(backend.engine())) {
            String base = registry.address() + "/private/base:1";
            Command.of("skopeo", "--insecure-policy", "copy", "--src-tls-verify=false", "--dest-tls-verify=false")
                    .args("--dest-creds", "user:" + PrivateRegistry.PASSWORD)
                    .args("docker://" + backend.engine().base("alpine"), "docker://" + base)
                    .succeeds();
            Command build = backend.build(project(base), "app(X)", "--push", "--verbose")
                    .args("-t", registry.address() + "/team/app:${X}", "-t", registry.address() + "/only-${X}");

            Result result = loggedIn(build, registry, access).succeeds();

            assertThat(registry.image("team/app:b").text("/which")).isEqualTo("B");
            assertThat(result.out()).contains(registry.digestOf("team/app", "a"));
            assertThat(registry.digestOf("only-a", "latest")).isEqualTo(registry.digestOf("team/app", "a"));
            assertThat(result.toString())
                    .doesNotContain(PrivateRegistry.PASSWORD, PrivateRegistry.AUTH, TokenService.IDENTITY_TOKEN)
                    .doesNotContain("from this machine");
        }
    }

    @Test
    void dockerRunsWhatTheEmbeddedBuilderPushed() {
        String name = Engine.any().registry() + "/pushed-" + System.nanoTime();
        project(Engine.any().base("alpine"))
                .build("app(\"a\")", "--push", "-t", name)
                .succeeds();

        assertThat(Engine.any()
                        .docker("run", "--rm", "--network=none", name)
                        .succeeds()
                        .out())
                .isEqualTo("A");
    }

    @Test
    void aRefusalSaysWhoseLoginItWas() {
        Engine engine = Engine.any();
        Project project = project("scratch");
        try (PrivateRegistry registry = new PrivateRegistry(Access.TOKEN).reachableFrom(engine)) {
            List<String> options = List.of("--push", "--debug", "-t", registry.address() + "/app:${X}");
            Path wrong =
                    PrivateRegistry.config("{\"auths\": {\"%s\": {\"username\": \"eve\", \"password\": \"hunter2\"}}}"
                            .formatted(registry.address()));

            assertThat(project.build("app(X)", options).fails().err())
                    .contains("401 Unauthorized", "there is no login for " + registry.address());
            for (Command build : List.of(
                    project.build("app(X)", options),
                    project.build("app(X)", options).on(engine))) {
                assertThat(build.env("DOCKER_CONFIG", wrong).fails().err())
                        .contains("cannot push " + registry.address(), "the login as eve")
                        .doesNotContain("hunter2");
            }
            assertThat(registry.digestOf("app", "a")).isNull();
        }
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void aRegistryOutOfTheEnginesReachIsPushedToFromHere(Engine engine) {
        try (PrivateRegistry registry = new PrivateRegistry(Access.BASIC)) {
            Result result = project(engine.base("alpine"))
                    .build("app(X)", "--push", "-t", registry.address() + "/app:${X}")
                    .on(engine)
                    .env("DOCKER_CONFIG", PrivateRegistry.login(registry.address()))
                    .succeeds();

            assertThat(result.err()).containsOnlyOnce("the engine cannot reach " + registry.address());
            assertThat(registry.document("app:a").path("layers").findValuesAsText("mediaType"))
                    .containsOnly("application/vnd.oci.image.layer.v1.tar+gzip");
            assertThat(registry.image("app:a").text("/which")).isEqualTo("A");
        }
    }

    @Test
    void aBaseIsMountedAndASharedLayerSentOnce() {
        try (RegistryRelay relay = new RegistryRelay(Engine.any().registry())) {
            String name = relay.address() + "/mounted-" + System.nanoTime();
            Project project = Project.of("""
                            app(X) :- (X = "a"; X = "b"), from("%s/library/alpine").
                            app(X) :- (X = "c"; X = "d"), from("scratch"), copy("shared", "/").
                            """.formatted(relay.address())).file("shared", name);

            project.build("app(X)", "--push", "-t", name + "/${X}").succeeds();

            assertThat(relay.requests("GET .*/blobs/"))
                    .as("only the base's config")
                    .hasSize(1);
            assertThat(relay.requests("PUT .*/blobs/"))
                    .as("one layer and four configs")
                    .hasSize(5);
            assertThat(relay.requests("POST .*mount="))
                    .as("the base twice, the layer once")
                    .hasSize(3);
        }
    }

    @Test
    void reachesATlsRegistryThroughAProxyOnceItsAuthorityIsTrusted() throws IOException {
        Project project = project("scratch");
        try (PrivateRegistry registry = new PrivateRegistry(Access.MUTUAL_TLS);
                SocketRelay proxy = SocketRelay.proxy(registry.port())) {
            Path config = PrivateRegistry.config("{}");
            Path certificates = Files.createDirectories(config.resolve("certs.d/registry.test"));
            Command push = project.build("app(X)", "--push", "-t", "registry.test/app:${X}")
                    .env("DOCKER_CONFIG", config)
                    .env("HTTPS_PROXY", "http://me:p%40ss@127.0.0.1:" + proxy.port())
                    .env("NO_PROXY", "elsewhere.test");
            Files.copy(Certificates.file("rsa.pem"), certificates.resolve("client.cert"));
            Files.copy(Certificates.file("rsa.key"), certificates.resolve("client.key"));

            assertThat(push.fails().err()).contains("TLS with registry.test failed", certificates + "/ca.crt");

            Files.copy(Certificates.file("ca.pem"), certificates.resolve("ca.crt"));
            assertThat(push.succeeds().digests().get(0)).isEqualTo(registry.digestOf("app", "a"));
            assertThat(proxy.heads())
                    .isNotEmpty()
                    .allSatisfy(head -> assertThat(head)
                            .startsWith("CONNECT registry.test:443 ")
                            .contains("Proxy-Authorization: Basic bWU6cEBzcw=="));

            // On loopback the same port is first tried without TLS.
            Files.move(certificates, certificates.resolveSibling(registry.address()));
            project.build("child(\"" + registry.address() + "/app:a\")")
                    .env("DOCKER_CONFIG", config)
                    .succeeds();
        }
    }
}
