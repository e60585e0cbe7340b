package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A run finds the same container, and leaves the same layer, on every builder that can run commands. */
class RunContainerIT {
    static List<Backend> builders() {
        List<Backend> builders = new ArrayList<>(List.of(new Backend("buildkit", Engine.any())));
        Engine.all().forEach(engine -> builders.add(new Backend("docker", engine)));
        return builders;
    }

    /** No earlier test has built on this {@code base}, so nothing is cached. */
    private static Project project(Engine engine, String rules) {
        return Project.of("base :- from(\"%s\")::set_env(\"TEST\", \"%s\").\n%s"
                .formatted(engine.base("alpine"), UUID.randomUUID(), rules));
    }

    private static List<ImageContent> build(Backend backend, String rules) {
        Result result = backend.build(project(backend.engine(), rules), "app(X)", "--secret", "id=key,env=KEY")
                .args("--ssh", "default")
                .env("KEY", "hunter2")
                .under("ssh-agent")
                .succeeds();
        return backend.engine().images(result.digests());
    }

    @ParameterizedTest
    @MethodSource("builders")
    void theUmaskIs022WithAnyShellOrNone(Backend backend) {
        List<ImageContent> images = build(backend, """
                app("1 sh") :- base, run("touch /f; mkdir /d").
                app("2 other") :- base::set_shell(["/bin/touch"]), run("/f").
                app("3 no sh") :-
                    (from("scratch"), base::copy("/bin/busybox", "/touch"))::set_shell(["/touch"]),
                    run("/f")::in_env("LEAK", "1"), base::copy("/bin", "/bin"), run("/last").
                app("4 after") :- app("3 no sh")::set_shell(["/bin/sh", "-c"]), run("echo ${LEAK-unset} >/f").
                """);
        images.forEach(image -> assertThat(image.file("/f").mode()).isEqualTo("644"));
        assertThat(images.get(0).file("/d").mode()).isEqualTo("755");
        assertThat(images.get(3).text("/f")).isEqualTo("unset\n");
    }

    @ParameterizedTest
    @MethodSource("builders")
    void orphansAreReapedAndEndWithTheirRun(Backend backend) {
        List<ImageContent> images = build(backend, """
                gone :- run("p=$(cat /tmp/pid); for i in $(seq 50); do kill -0 $p || exit 0; sleep 0.1; done; exit 1").
                app("1 killed") :- base, run("(sleep 600 & echo $! >/tmp/pid); p=$(cat /tmp/pid); kill $p; \\
                    for i in $(seq 50); do kill -0 $p || exit 0; sleep 0.1; done; exit 1").
                app("2 merged") :- base, (run("sleep 600 >/dev/null 2>&1 & echo $! >/tmp/pid"), gone)::merge.
                """);
        assertThat(images.get(0).layers().get(1).keySet())
                .contains("/tmp/pid")
                .noneMatch(path -> path.endsWith("init"));
    }

    @ParameterizedTest
    @MethodSource("builders")
    void noMountPointStaysAndTheHostnameDoes(Backend backend) {
        List<ImageContent> images = build(backend, """
                app("1 mounts") :- base, run("adduser app"),
                    run("touch /opt/kept/file")::with_cache("/home/app/.cache/pip")::with_cache("/opt/kept/cache")
                        ::with_secret("key", "/home/app/.cache/secrets/key")::with_ssh,
                    run("mkdir -p /home/app/.cache/x")::in_user("app").
                app("2 hostname") :- base,
                    run("echo box >/etc/hostname"), run("cat /etc/hostname >/seen; printf more >>/etc/hostname").
                """);
        assertThat(images.get(0).layers().get(2).keySet())
                .contains("/opt/kept/file")
                .noneMatch(path -> path.contains("cache") || path.startsWith("/dev/") || path.startsWith("/etc/"));
        assertThat(images.get(1).text("/seen")).isEqualTo("box\n");
        assertThat(images.get(1).file("/etc/hostname")).hasToString("644 0:0 \"box\\nmore\"");
        assertThat(images.get(1).layerCount()).isEqualTo(3);
    }

    @Test
    void podmanGivesTheSame() {
        Backend podman = new Backend("docker", Engine.of(Flavour.PODMAN));
        theUmaskIs022WithAnyShellOrNone(podman);
        orphansAreReapedAndEndWithTheirRun(podman);
        noMountPointStaysAndTheHostnameDoes(podman);
    }

    @Test
    void theHostsAndTheResolverCannotBeChanged() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                app("hosts") :- base, run("echo 127.0.0.9 db >>/etc/hosts").
                app("resolver") :- base, run("echo nameserver 127.0.0.9 >/etc/resolv.conf").
                """);
        for (String name : List.of("buildkit", "docker")) {
            Result result = new Backend(name, engine)
                    .build(project, "app(X)", "--keep-going")
                    .fails();
            assertThat(result.digests()).isEmpty();
            assertThat(result.err()).containsIgnoringCase("read-only");
        }
    }

    @Test
    void theUsersValueWinsOverTheAgentsSocket() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                own :- run("echo $SSH_AUTH_SOCK >/own")::in_env("SSH_AUTH_SOCK", "/mine").
                steps :- (own, run("test -S $SSH_AUTH_SOCK"))::with_ssh.
                app :- base, steps, run("mv /own /plain"), steps::merge.
                """);
        project.modus("transpile", ".", "app", "-o", "Dockerfile").succeeds();
        engine.docker("buildx", "build", "--load", "--ssh", "default", "-t", "own-socket", ".")
                .in(project.dir())
                .under("ssh-agent")
                .succeeds();
        List<String> names = new ArrayList<>(List.of("own-socket"));
        for (String name : List.of("buildkit", "docker")) {
            names.addAll(new Backend(name, engine)
                    .build(project, "app", "--ssh", "default")
                    .under("ssh-agent")
                    .succeeds()
                    .digests());
        }
        assertThat(engine.images(names))
                .allSatisfy(image ->
                        assertThat(image.text("/plain") + image.text("/own")).isEqualTo("/mine\n/mine\n"));
    }

    @Test
    void proxiesReachRunsButNeitherTheKeyNorTheImage() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                app :- base::set_env("no_proxy", "image"),
                    run("echo $http_proxy $HTTP_PROXY $https_proxy $no_proxy >/seen")::in_env("https_proxy", "own").
                """);
        for (String name : List.of("buildkit", "docker")) {
            List<String> ids = new ArrayList<>();
            for (String proxy : List.of("first.invalid", "second.invalid")) {
                project.file("client/config.json", """
                        {"proxies": {"default": {"httpProxy": "%1$s", "httpsProxy": "%1$s", "noProxy": "%1$s"}}}
                        """.formatted(proxy));
                ids.addAll(new Backend(name, engine)
                        .build(project, "app")
                        .env("DOCKER_CONFIG", project.path("client"))
                        .succeeds()
                        .digests());
            }
            ImageContent image = engine.image(ids.get(1));
            assertThat(image.text("/seen")).as(name).isEqualTo("first.invalid first.invalid own image\n");
            assertThat(image.json().toString()).doesNotContain(".invalid");
        }
    }
}
