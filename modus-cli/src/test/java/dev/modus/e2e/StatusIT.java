package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code modus status} against stores and registries. {@code StatusSinceTest} has {@code --since}. */
class StatusIT {
    private final Engine engine = Engine.any();
    private final String name = "status-" + UUID.randomUUID();

    private static List<String> lines(Result status) {
        List<String> lines = new ArrayList<>();
        for (JsonNode answer : status.json()) {
            lines.add(String.join(
                            " ",
                            answer.get("status").asText(),
                            answer.path("step").asText(),
                            answer.path("reason").asText())
                    .replaceAll(" +", " ")
                    .strip());
        }
        return lines;
    }

    @ParameterizedTest
    @ValueSource(strings = {"embedded", "buildkit"})
    void agreesWithWhatABuildThenDoes(String backend) {
        String family = """
                base :- from("%s").
                app("always") :- base, write("/a", "a")::no_cache.
                app("files") :- base, copy("src", "/src").
                app("same") :- base::set_env("A", "1").
                app("step") :- base::set_env("A", "1"), write("/version", "VERSION").
                """.formatted(engine.base("alpine"));
        Project project = Project.of(family.replace("VERSION", "1") + "plain(X) :- X = \"plain\", base.")
                .file("src/a.c", name);
        List<String> options = List.of("--backend", backend, "-t", name + ":${X}");
        project.build("app(X)", "--changed", options).on(engine).succeeds();
        project.build("plain(X)", options).on(engine).succeeds();
        project.file("Modusfile", family.replace("VERSION", "2") + "app(X) :- (X = \"plain\"; X = \"new\"), base.")
                .file("src/a.c", name + "2");

        Result status = project.modus("status", ".", "app(X)", "--json", options)
                .on(engine)
                .succeeds();
        Result build = project.build("app(X)", "--changed", options).on(engine).succeeds();

        assertThat(lines(status))
                .containsExactly(
                        "unknown write(\"/a\", \"a\") it has no_cache, so it is always built",
                        "changed copy(\"src\", \"/src\") src/a.c changed",
                        "missing no image has the tag " + name + ":new",
                        "unknown " + name + ":plain has no fingerprint; `build --changed` records one",
                        "current",
                        "changed write(\"/version\", \"2\") the step changed");
        assertThat(build.json().findValuesAsText("built"))
                .containsExactly("true", "true", "true", "true", "false", "true");
        assertThat(status.json().findValues("fingerprint"))
                .isEqualTo(build.json().findValues("fingerprint"));
    }

    @Test
    void asksTheRegistryForEachBaseOnceAndOnlyReads() {
        try (RegistryRelay relay = new RegistryRelay(engine.registry())) {
            String modusfile =
                    "app(X) :- (X = \"a\"; X = \"b\"; X = \"c\"), from(\"%s/library/alpine\"), copy(X, \"/f\")."
                            .formatted(relay.address());
            List<String> options = List.of("-t", relay.address() + "/" + name + ":${X}");
            Project.of(modusfile)
                    .file("a", "1")
                    .file("b", "1")
                    .file("c", "1")
                    .build("app(X)", "--changed", "--push", options)
                    .succeeds();
            Project elsewhere =
                    Project.of(modusfile).file("a", "1").file("b", "2").file("c", "1");
            Command status = elsewhere
                    .modus("status", ".", "app(X)", "--registry", "--json", options)
                    .env("MODUS_BACKEND", "buildkit")
                    .env("DOCKER_HOST", "unix://" + elsewhere.outside("no.sock"));
            relay.mend();

            assertThat(lines(status.succeeds()))
                    .containsExactly(
                            "current", "changed copy(\"b\", \"/f\") the files that it reads changed", "current");
            assertThat(relay.requests("\\w+ /v2/library/")).hasSize(1);
            assertThat(relay.requests("\\w+ /v2/" + name))
                    .as("a manifest and a config for each")
                    .hasSize(6);
            assertThat(relay.requests("(?!GET|HEAD)")).isEmpty();
            assertThat(elsewhere.dataHome()).doesNotExist();

            JsonNode retagged = status.args("-t", relay.address() + "/" + name + ":${X}-new")
                    .succeeds()
                    .json();
            assertThat(retagged.at("/0/staleTags/0").asText()).endsWith(":a-new");
            assertThat(lines(status.args("--label", "a=b").succeeds()).get(0)).contains("such as --label");

            relay.spoil("\\w+ /v2/library/", RegistryRelay.ALWAYS, RegistryRelay.status(404));
            Result noBase = status.fails();
            assertThat(noBase.json().findValuesAsText("status")).containsOnly("unknown");
            assertThat(noBase.err()).contains("Modusfile:1:");
        }
    }

    @Test
    void namesTheStepOfThePlatformThatChanged() {
        Project project = Project.of(
                        "app :- target_platform(Os, Cpu), from(\"scratch\"), copy(f\"${Os}/${Cpu}\", \"/f\").")
                .file("linux/amd64", "1")
                .file("linux/arm64", "2");
        project.build("app", "--changed", "--platform", "linux/amd64,linux/arm64")
                .succeeds();
        project.file("linux/arm64", "3");
        Command status = project.modus("status", ".", "app", "--json", "--platform", "linux/arm64,linux/amd64");

        assertThat(lines(status.succeeds()))
                .containsExactly("changed copy(\"linux/arm64\", \"/f\") linux/arm64 changed");
        project.file("linux/s390x", "4");
        assertThat(lines(status.args("--platform", "linux/s390x").succeeds()))
                .containsExactly("changed its platforms changed");
    }

    @Test
    void aRegistryThatRefusesIsAnErrorAndSoIsAnAnswerWithNoTag() {
        try (RegistryRelay relay = new RegistryRelay(engine.registry())) {
            relay.spoil("GET /v2/app/manifests", RegistryRelay.ALWAYS, RegistryRelay.status(403));
            Command status = Project.of("app :- from(\"scratch\").").modus("status", ".", "app", "--registry");

            assertThat(status.fails().err()).contains("--registry needs explicit tags");
            Result refused = status.args("-t", relay.address() + "/app").fails();
            assertThat(refused.err()).contains("403");
            assertThat(refused.out()).isEmpty();
        }
    }
}
