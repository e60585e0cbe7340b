package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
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
    }
}
