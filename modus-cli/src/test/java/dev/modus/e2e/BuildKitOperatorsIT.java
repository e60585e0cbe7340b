package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The operators and options that shape a step's container or its caching, each seen by its effect. */
class BuildKitOperatorsIT {
    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void aStepGetsWhatItAsksForAndLeavesNoneOfIt(Engine engine) {
        String secret = "secret-" + UUID.randomUUID();
        Project project = Project.of("""
                app :- from("alpine"),
                    (run("cat /run/token; echo; wc -c </run/token >/tmp/length"), run("id -u >/tmp/user; touch /cache/a"))
                        ::merge::with_secret("token", "/run/token")::with_cache("/cache")::in_user("nobody"),
                    run("test -e /run/token || ls /sys/class/net >/offline")::without_network,
                    run("grep extra.test /etc/hosts >/hosts; ls /sys/class/net >/online").
                """);
        Result result = project.build("app", "--no-cache", "-v", "--secret", "id=token,env=TOKEN")
                .args("--add-host", "extra.test:127.1.2.3", "--network", "host")
                .env("TOKEN", secret)
                .on(engine)
                .succeeds();

        ImageContent image = engine.image(result.digests().get(0));
        assertThat(image.text("/tmp/length").strip()).isEqualTo(Integer.toString(secret.length()));
        assertThat(image.text("/tmp/user")).isEqualTo("65534\n");
        assertThat(image.text("/hosts")).contains("127.1.2.3");
        assertThat(image.text("/offline")).contains("lo").doesNotContain("eth0", "docker0");
        assertThat(image.text("/online")).as("the host's interfaces").contains("docker0");
        assertThat(image.files()).doesNotContainKeys("/run/token", "/cache/a");
        assertThat(image.toString()).doesNotContain(secret);
        assertThat(result.err()).contains("****").doesNotContain(secret);
    }

    @Test
    void aStepReachesTheSshAgent() {
        Project project = Project.of("""
                app :- from("alpine"), copy("tools", "/"),
                    run("ssh-add -l >/keys")::with_ssh,
                    run("echo ${SSH_AUTH_SOCK:-none} >/later").
                """);
        project.shell("""
                mkdir -p tools/bin && cp /usr/bin/ssh-add tools/bin/
                ldd /usr/bin/ssh-add | grep -o '/[^ ]*' | xargs cp -L --parents -t tools
                ssh-keygen -q -t ed25519 -N '' -C the-test-key -f key
                """).succeeds();
        Path socket = project.outside("agent");
        Running agent = Command.of("ssh-agent", "-D", "-a", socket).start();
        try (agent) {
            Io.await(() -> "the agent's socket", () -> Files.exists(socket));
            Command.of("ssh-add", project.path("key"))
                    .env("SSH_AUTH_SOCK", socket)
                    .succeeds();
            Engine engine = Engine.any();
            Result result = project.build("app", "--no-cache", "--ssh", "default")
                    .env("SSH_AUTH_SOCK", socket)
                    .on(engine)
                    .succeeds();
            ImageContent image = engine.image(result.digests().get(0));
            assertThat(image.text("/keys")).contains("the-test-key");
            assertThat(image.text("/later")).isEqualTo("none\n");
        }
    }

    /** Every layer here differs each time it is made, so an image keeps its id exactly when its steps are cached. */
    @ParameterizedTest
    @EnumSource(names = {"DOCKER20", "NEWEST_CONTAINERD"})
    void cacheOperatorsDecideWhatRunsAgain(Flavour flavour) {
        Engine engine = Engine.of(flavour);
        String rules = """
                base :- from("alpine"), copy("salt", "/").
                random :- run("cat /proc/sys/kernel/random/uuid >/id").
                probe("cat /run/version; touch /probed").
                app("plain") :- base, random.
                app("always") :- base, (random, run("echo >>/%1$s/runs; wc -l </%1$s/runs >/runs"))
                    ::merge::with_cache("/%1$s")::no_cache.
                app("key") :- key(K), base, random::cache_key(K).
                app("key on a copy") :- key(K), base, copy("salt", "/dir/")::cache_key(K).
                app("probe") :- probe(P), base, random::cache_key_from(P)::with_secret("version", "/run/version").
                app("probe on a copy") :- base, copy("salt", "/dir/")::cache_key_from("cat /proc/sys/kernel/random/uuid").
                app("steady probe on a copy") :- base::set_user("nobody"), copy("salt", "/dir/")::cache_key_from("echo same").
                """.formatted(UUID.randomUUID());
        Project project =
                Project.of(rules + "key(\"1\").").file("salt", UUID.randomUUID().toString());

        Map<String, String> first = ids(project, engine, "1", "--no-cache");
        Map<String, String> second = ids(project, engine, "1");
        Map<String, String> third = ids(project.file("Modusfile", rules + "key(\"2\")."), engine, "2");

        assertThat(changed(first, second)).containsExactly("always", "probe on a copy");
        assertThat(changed(second, third))
                .containsExactly("always", "key", "key on a copy", "probe", "probe on a copy");
        List<ImageContent> images =
                engine.images(List.of(third.get("always"), third.get("probe"), third.get("probe on a copy")));
        assertThat(images.get(0).text("/runs").strip()).isEqualTo("3");
        assertThat(images).allSatisfy(image -> {
            assertThat(image.layerCount()).isEqualTo(images.get(0).layerCount());
            assertThat(image.files().keySet()).noneMatch(path -> path.startsWith("/probe") || path.contains("modus"));
        });
    }

    private static Map<String, String> ids(Project project, Engine engine, String version, Object... options) {
        Map<String, String> ids = new HashMap<>();
        Command build =
                project.build("app(X)", "--secret", "id=version,env=VERSION").args(options);
        for (JsonNode answer :
                build.env("VERSION", "version " + version).on(engine).succeeds().json()) {
            ids.put(answer.get("args").get(0).asText(), answer.get("digest").asText());
        }
        return ids;
    }

    private static List<String> changed(Map<String, String> before, Map<String, String> after) {
        return before.keySet().stream()
                .filter(name -> !before.get(name).equals(after.get(name)))
                .sorted()
                .toList();
    }

    @Test
    void sourceDateEpochMakesUncachedBuildsEqualWhereTheEngineCan() {
        Project project = Project.of("app :- from(\"alpine\"), copy(\"a\", \"/dir/\"), run(\"echo b >/b\").")
                .file("a", "a");
        Engine engine = Engine.of(Flavour.NEWEST_CONTAINERD);
        List<String> first = reproducibly(project, engine).digests();
        project.shell("touch -d tomorrow a").succeeds();

        assertThat(reproducibly(project, engine).digests()).isEqualTo(first);
        assertThat(engine.run(first.get(0), "stat", "-c", "%Y", "/b", "/dir/a")
                        .exits(0)
                        .out())
                .isEqualTo("1700000000\n1700000000\n");
        assertThat(reproducibly(project, Engine.of(Flavour.NEWEST)).err()).contains("cannot rewrite the times");
    }

    private static Result reproducibly(Project project, Engine engine) {
        return project.build("app", "--no-cache")
                .env("SOURCE_DATE_EPOCH", 1_700_000_000)
                .on(engine)
                .succeeds();
    }

    @Test
    void refusesBeforeBuildingWhatTheEngineWouldGetWrong() {
        Project project = Project.of("""
                app :- from("scratch"), copy("Modusfile", "/"), run("true").
                based :- from("alpine").
                """);
        Engine engine = Engine.of(Flavour.NEWEST);
        assertThat(project.build("app", "--cache-to", "type=local,dest=cache")
                        .on(engine)
                        .fails()
                        .err())
                .contains("only an inline cache");
        assertThat(project.build("app", "--platform", "linux/sparc64")
                        .on(engine)
                        .fails()
                        .err())
                .contains("Modusfile:1:49", "cannot run programs for linux/sparc64");
        assertThat(project.build("based", "--platform", "linux/sparc64")
                        .on(engine)
                        .fails()
                        .err())
                .contains("Modusfile:2:10", "linux/sparc64");
    }
}
