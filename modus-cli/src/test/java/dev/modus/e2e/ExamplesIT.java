package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples plan with no warning, and do what they say wherever stand-ins for their bases exist. */
class ExamplesIT {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hello    | app(X)           | 3
            matrix   | app(X, Y)        | 6
            service  | service(X)       | 2
            runtime  | runtime(X, Y, Z) | 42
            java     | app(X)           | 2
            go       | hello            | 1
            monorepo | service(X)       | 3
            modus    | modus            | 1
            """)
    void plans(String example, String query, int images) {
        Result result = new Project()
                .shell("modus check . >/dev/null && modus plan . \"$QUERY\" --json")
                .env("QUERY", query)
                .in(Checkout.ROOT.resolve("examples").resolve(example))
                .succeeds();

        assertThat(result.json().get("images")).hasSize(images);
        assertThat(result.err()).doesNotContain("warning");
    }

    @Test
    void theMatrixRuns() {
        Engine engine = Engine.any();

        Project.copyOf("examples/matrix").build("app(X, Y)").on(engine).succeeds();

        assertThat(engine.run("localhost/app:alpine-debug").out())
                .isEqualTo("debug: reading /etc/greet.conf\nHello, world, from alpine\n");
        assertThat(engine.run("localhost/app:ubuntu-release", "you").out()).isEqualTo("Hello, you, from ubuntu\n");
    }

    @Test
    void theDefaultQueryRunsAndItsDockerfileAgrees() {
        Engine engine = Engine.any();
        Project project = Project.of("""
                :- param(word, "unset").
                :- default(app).
                app :-
                    from("alpine"),
                    (word(W), prepend_path(f"/${W}"))::each(W),
                    run(\"""
                        printf '%s\\n' "$PATH" > /seen
                        \"""),
                    set_entrypoint("cat").
                """);

        String seen = project.modus("run", "-q", ".", "--set", "word=b", "--set", "word=a", "--", "/seen")
                .on(engine)
                .succeeds()
                .out();
        project.modus("transpile", ".", "--set", "word=a", "--set", "word=b", "-o", "Dockerfile")
                .succeeds();
        engine.docker("build", "-t", "prepended", ".").in(project.dir()).succeeds();

        assertThat(seen)
                .startsWith("/b:/a:/usr/")
                .isEqualTo(engine.run("prepended", "/seen").out());
    }

    @Test
    void theMonoreposServicesRun() {
        Engine engine = Engine.any();
        Project project = Project.copyOf("examples/monorepo");

        project.modus("test", ".").succeeds();
        project.build("service(Name)").on(engine).succeeds();

        assertThat(engine.run("shop/billing:dev").out()).isEqualTo("[billing] the next invoice is 1000\n");
        assertThat(engine.run("shop/mailer:dev").out()).isEqualTo("[mail] to ops@example.com\n");
        assertThat(engine.run("shop/status:dev").out()).isEqualTo("all is well\n");
    }

    @Test
    void theRuntimesRulesGiveOutTheShortTags() {
        Project project = Project.copyOf("examples/runtime");
        project.modus("test", ".").succeeds();

        Map<String, String> named = new HashMap<>();
        for (JsonNode image : project.modus("plan", ".", "runtime(V, K, B)", "--json")
                .succeeds()
                .json()
                .get("images")) {
            image.get("tags")
                    .forEach(tag -> named.put(tag.asText(), image.get("args").toString()));
        }

        assertThat(named)
                .containsEntry("runtime:latest", "[\"25\",\"jdk\",\"trixie\"]")
                .containsEntry("runtime:11-jre", "[\"11\",\"jre\",\"bookworm\"]")
                .containsKey("runtime:8-jre-alpine")
                .doesNotContainKeys("runtime:8-jdk-alpine", "runtime:11-jre-trixie", "runtime:25-jre-jammy");
    }

    @Test
    void aRuntimeHasItsJava() {
        Engine engine = JavaStandIn.engine();
        engine.docker("tag", JavaStandIn.RUNTIME_IMAGE, "debian:trixie-slim").succeeds();

        Project.copyOf("examples/runtime")
                .build("runtime(\"17\", \"jre\", \"trixie\")")
                .on(engine)
                .succeeds();

        assertThat(engine.run("runtime:17-jre", "/opt/java/bin/java", "--version")
                        .exits(0)
                        .out())
                .contains(System.getProperty("java.version"));
    }

    @Test
    void theJavaApplicationIsPushedWithNoDaemonAndRuns() {
        Engine engine = JavaStandIn.engine();
        String base = engine.base(JavaStandIn.RUNTIME_IMAGE);
        engine.docker("tag", JavaStandIn.RUNTIME_IMAGE, base).succeeds();
        engine.docker("push", base).succeeds();
        Project project = Project.copyOf("examples/java");
        Command.of(Path.of(System.getProperty("java.home"), "bin/javac"), "-d", "classes", "src/Greeter.java")
                .in(project.dir())
                .succeeds();
        String tag = engine.registry() + "/greeter:17";

        project.build("app(\"17\")", List.of("--backend", "embedded", "-t", tag, "--push"))
                .on(engine)
                .succeeds();

        engine.docker("pull", tag).succeeds();
        assertThat(engine.run(tag).exits(0).out()).startsWith("Hello from Java ");
    }

    /** The stand-in's {@code go} needs the sources and the module cache, and writes its target in the program's place. */
    @Test
    void theGoProgramIsCrossCompiled() {
        Engine engine = Engine.any();
        Project toolchain = new Project().file("go", """
                #!/bin/sh -e
                test -f go.mod
                if [ "$1" = mod ]; then exec touch /go/pkg/mod/downloaded; fi
                test -f /go/pkg/mod/downloaded -a -f "$4/main.go" -a -d /root/.cache/go-build
                mkdir -p "${3%/*}"
                echo "$GOOS $GOARCH $GOARM" >"$3"
                """, "rwxr-xr-x");
        engine.docker("buildx", "build", "--load", "-t", "golang:1.24", "-f", "-", ".")
                .stdin("FROM alpine\nCOPY go /usr/local/bin/")
                .in(toolchain.dir())
                .succeeds();
        Project project = Project.copyOf("examples/go");

        project.modus("build", ".", "--platform", "linux/amd64,linux/arm64,linux/arm/v7", "--output", "files:../out")
                .on(engine)
                .succeeds();

        assertThat(project.shell("find ../out -type f -exec cat {} +")
                        .succeeds()
                        .out()
                        .lines())
                .containsExactlyInAnyOrder("linux amd64 ", "linux arm64 ", "linux arm 7");
    }

    @Test
    void theActionHandsOnTheJson() {
        Project project = Project.copyOf("examples/hello");

        project.shell("\"$ACTION\"")
                .env(Map.of(
                        "ACTION", Checkout.ROOT + "/.github/actions/build/run",
                        "RUNNER_TEMP", project.temp().toString(),
                        "GITHUB_OUTPUT", project.outside("output").toString(),
                        "INPUT_CONTEXT", ".",
                        "INPUT_QUERY", "X = \"fr\", app(X)",
                        "INPUT_TAGS", "one:${X}\ntwo:${X}\n",
                        "INPUT_PUSH", "false",
                        "INPUT_ARGS", "--output=files:../$(id) out"))
                .succeeds();

        List<String> output = project.read("../output").lines().toList();
        assertThat(output).hasSize(2);
        assertThat(Io.get(() -> Result.JSON.readTree(output.get(0).replaceFirst("^json=", "")))
                        .at("/0/tags"))
                .hasToString("[\"one:fr\",\"two:fr\"]");
        assertThat(project.outside("$(id) out")).isNotEmptyDirectory();
    }
}
