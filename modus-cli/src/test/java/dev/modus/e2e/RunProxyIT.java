package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The proxy variables that runs see. The runs only print them, so no proxy is contacted. */
class RunProxyIT {
    @ParameterizedTest
    @ValueSource(strings = {"buildkit", "docker"})
    void runsSeeProxiesThatAreInNeitherTheCacheKeyNorTheImage(String backend) {
        Engine engine = Engine.any();
        Project project =
                Project.of("""
                        app :- from("alpine"), run("env | grep -i _proxy= | sort > /seen # %s").
                        """.formatted(UUID.randomUUID())).file("client/config.json", """
                        {"proxies": {"default": {"ftpProxy": "http://127.0.0.1:1"},
                         "%s": {"httpProxy": "http://127.0.0.1:2", "httpsProxy": "http://127.0.0.1:3"}}}
                        """.formatted(engine.host()));

        Result first = project.build("app", "--backend", backend)
                .args("--docker-flags", "--build-arg https_proxy=http://127.0.0.1:4")
                .on(engine)
                .env("DOCKER_CONFIG", project.path("client"))
                .succeeds();
        Result without = project.build("app", "--backend", backend).on(engine).succeeds();

        ImageContent image = engine.image(first.digests().get(0));
        assertThat(image.text("/seen")).isEqualTo("""
                HTTPS_PROXY=http://127.0.0.1:4
                HTTP_PROXY=http://127.0.0.1:2
                http_proxy=http://127.0.0.1:2
                https_proxy=http://127.0.0.1:4
                """);
        assertThat(image.json().toString()).doesNotContain("127.0.0.1");
        assertThat(without.digests()).isEqualTo(first.digests());
        assertThat(first.err()).doesNotContain("warning");
    }

    @ParameterizedTest
    @ValueSource(strings = {"buildkit", "docker"})
    void aBuildWarnsWhereDockerWouldUseItsProxyAndModusDoesNot(String backend) {
        Engine engine = Engine.any();
        String base = "localhost/proxied-" + UUID.randomUUID();
        Project.of("base :- from(\"alpine\"), set_env(\"no_proxy\", \"base\").")
                .build("base", "-t", base)
                .on(engine)
                .succeeds();
        Project project = new Project().file("Dockerfile", """
                FROM %s
                ENV http_proxy=env
                ARG ftp_proxy=arg
                RUN echo $no_proxy $http_proxy $ftp_proxy $all_proxy >/seen
                ARG https_proxy
                ENV COPIED=$https_proxy
                ENV all_proxy=late
                """.formatted(base));
        String flags = Stream.of("no", "http", "ftp", "https", "all")
                .map(scheme -> "--build-arg " + scheme + "_proxy=given")
                .collect(Collectors.joining(" "));

        Result result = project.file("Modusfile", "app :- dockerfile(\".\").")
                .build("app", "--backend", backend, "--docker-flags", flags)
                .on(engine)
                .succeeds();

        assertThat(engine.image(result.digests().get(0)).text("/seen")).isEqualTo("base env arg given\n");
        assertThat(result.err().lines().filter(line -> line.contains("warning:")))
                .map(line -> line.replaceFirst(",.*", ""))
                .containsExactlyInAnyOrder(
                        "Dockerfile:1:1: warning: this image sets no_proxy",
                        "Dockerfile:2:1: warning: this step sets http_proxy",
                        "Dockerfile:4:1: warning: this step sets ftp_proxy",
                        "Dockerfile:6:1: warning: $https_proxy is the image's variable here");
    }
}
