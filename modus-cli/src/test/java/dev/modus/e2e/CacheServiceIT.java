package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Caches in a cloud service. The engine is real, and the service is a stand-in on loopback. */
class CacheServiceIT {
    private final Project project =
            Project.of("""
            app(N) :- (N = "1" ; N = "2"), from("scratch"), from("alpine")::copy("/bin/sh", "/bin/sh"), copy("salt", "/"),
                run(f"read id </proc/sys/kernel/random/uuid; echo ${N} $id >/id").
            """).file("salt", UUID.randomUUID().toString());

    @Test
    void theActionKeepsEachQuerysAnswersInGitHubsCache() {
        try (Engine engine = Engine.start(Flavour.NEWEST_CONTAINERD);
                ActionsCacheService service = new ActionsCacheService(engine)) {
            List<String> first = idsFromAction("app(N)", engine, service);
            idsFromAction("app(\"1\")", engine, service);
            engine.docker("system", "prune", "--all", "--force").succeeds();

            assertThat(service.keys())
                    .filteredOn(key -> key.startsWith("index-"))
                    .hasSize(2);
            assertThat(idsFromAction("app(N)", engine, service)).hasSize(2).isEqualTo(first);
        }
    }

    private List<String> idsFromAction(String query, Engine engine, ActionsCacheService service) {
        Result result = project.shell("node \"$MAIN\"")
                .needing("node")
                .on(engine)
                .env(service.environment())
                .env(Map.of(
                        "MAIN",
                                Checkout.ROOT
                                        .resolve(".github/actions/build/main.cjs")
                                        .toString(),
                        "RUNNER_TEMP", project.temp().toString(),
                        "GITHUB_OUTPUT", project.outside("output").toString(),
                        "INPUT_CONTEXT", ".",
                        "INPUT_QUERY", query,
                        "INPUT_TAGS", "",
                        "INPUT_PUSH", "false",
                        "INPUT_CACHE", "true",
                        "INPUT_ARGS", "--verbose"))
                .succeeds();
        assertThat(result.toString())
                .doesNotContain("warning", service.environment().get("ACTIONS_RUNTIME_TOKEN"));
        String json = project.read("../output").replaceFirst("(?s)(.*\n)?json=([^\n]*).*", "$2");
        return engine.images(Io.get(() -> Result.JSON.readTree(json)).findValuesAsText("digest")).stream()
                .map(image -> image.text("/id"))
                .toList();
    }

    @Test
    void aBadTokenIsReportedButNotShown() {
        Engine engine = Engine.of(Flavour.NEWEST_CONTAINERD);
        try (ActionsCacheService service = new ActionsCacheService(engine)) {
            String foreign = ActionsCacheService.token(Instant.now().plus(Duration.ofDays(2)));
            Result refused = project.build(
                            "app(N)",
                            "--cache-from=type=gha",
                            "--cache-to=type=gha,scope=s,ignore-error=true",
                            "--verbose")
                    .on(engine)
                    .env(service.environment())
                    .env("ACTIONS_RUNTIME_TOKEN", foreign)
                    .succeeds();
            assertThat(refused.err())
                    .contains(
                            "warning: building without the cache of type gha",
                            "warning: cannot write the cache gha:s",
                            "who is Bearer ****")
                    .doesNotContain(foreign);

            Result expired = project.build("app(N)", "--cache-to=type=gha", "--verbose")
                    .on(engine)
                    .env(service.environment())
                    .env("ACTIONS_RUNTIME_TOKEN", ActionsCacheService.token(Instant.EPOCH))
                    .fails();
            assertThat(expired.err())
                    .contains("cannot write the cache gha:buildkit", "expired")
                    .doesNotContain("run(");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NEWEST            | --cache-from=type=gha,url=http://127.0.0.1:1,token=t
            NEWEST_CONTAINERD | --cache-from=type=s3,endpoint_url=http://127.0.0.1:1,access_key_id=a,secret_access_key=b
            NEWEST_CONTAINERD | --cache-to=type=azblob,account_url=http://127.0.0.1:1,secret_access_key=Yg==
            """)
    void anEngineThatLacksTheTypeRefuses(Flavour flavour, String option) {
        assertThat(project.build("app(N)", option)
                        .on(Engine.of(flavour))
                        .fails()
                        .err())
                .contains("this builder cannot do a cache of type", "knows no such cache");
    }
}
