package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.plan.Platform;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** What {@code build} and {@code ls} print, write and exit with. */
class BuildCommandIT {
    private static final String FAMILY = """
            mode("debug"). mode("release").
            app(Mode) :- mode(Mode), from("scratch"), copy("Modusfile", f"/${Mode}").
            """;

    @Test
    void onlyResultsGoToStdout() {
        Project project = Project.of(FAMILY);

        Result table = project.modus("build", ".", "app(X)", "-t", "a:${X}", "-t", "b:${X}")
                .succeeds();
        Result json = project.modus("build", "--json", ".", "app(X)").succeeds();

        assertThat(table.out().replaceAll("[0-9a-f]{12}", "0123456789ab")).isEqualTo("""
                ANSWER          TAG        ID
                app("debug")    a:debug    0123456789ab
                                b:debug
                app("release")  a:release  0123456789ab
                                b:release
                """);
        assertThat(table.err())
                .contains("embedded", "copy(\"Modusfile\", \"/debug\")")
                .doesNotContain("\u001b");
        JsonNode first = json.json().get(0);
        assertThat(first.get("predicate").asText()).isEqualTo("app");
        assertThat(first.get("args")).hasToString("[\"debug\"]");
        assertThat(first.get("tags")).hasToString("[\"localhost/app:debug\"]");
        assertThat(table.out()).contains(first.get("digest").asText().substring(7, 19));
        assertThat(json.err()).contains("ANSWER");
    }

    @Test
    void scriptsForModus01KeepWorking() {
        Project project = Project.of(FAMILY);

        Result result = project.modus("build", ".", "app(X)", "-v", "--no-cache", "--json=../images.json")
                .args("--image-export-concurrency", 1, "--image-resolve-concurrency", 1)
                .args("--output-profiling", "../times.json", "--docker-flags", "--no-cache --pull --progress=auto")
                .args("--custom-buildkit-frontend", "some/frontend")
                .succeeds();

        assertThat(result.err()).contains("notice: --custom-buildkit-frontend");
        assertThat(json(project, "../images.json")).hasSize(2);
        JsonNode times = json(project, "../times.json");
        assertThat(times.get("total").asDouble())
                .isGreaterThan(times.get("plan").asDouble());
        assertThat(times.get("build").asDouble()).isPositive();
    }

    @Test
    void wrongCallsAndFaultsInTheFileShowBeforeAnyEngineDoes() {
        Project project = Project.of(FAMILY);
        String dead = "unix://" + project.outside("dead.sock");

        Result noAnswer = project.build("app(\"relase\")", "--backend=buildkit")
                .env("DOCKER_HOST", dead)
                .fails();
        Result noEngine = project.build("app(X)", "--backend=buildkit")
                .env("DOCKER_HOST", dead)
                .fails();
        Result noFolder = project.modus("build", ".", "app(X)", "--json=missing/out.json")
                .run()
                .exits(2);
        Result noQuery = project.modus("build", ".").run().exits(2);

        assertThat(noAnswer.err()).contains("\"release\"").doesNotContain("dead.sock");
        assertThat(noEngine.err()).contains("dead.sock").doesNotContain("\tat ");
        assertThat(noFolder.err()).contains("missing");
        assertThat(noQuery.err()).contains("QUERY", "--help");
        assertThat(noAnswer.out() + noEngine.out() + noFolder.out() + noQuery.out())
                .isEmpty();
        assertThat(project.dataHome()).doesNotExist();
    }

    @Test
    void aFailedStepShowsItsLineItsAnswersAndItsLastOutput() {
        Project project = Project.of("""
                broken :- from("alpine"),
                    run("printf 'first\\\\n\\\\033]0;title\\\\007last\\\\n'; exit 3").
                app("a") :- broken.
                app("b") :- broken, copy("Modusfile", "/").
                app("c") :- from("alpine").
                """).file("../images.json", "from before");

        Result stopped = project.modus("build", ".", "app(X)", "--json=../images.json", "-q")
                .on(Engine.any())
                .fails();
        Result kept = project.build("app(X)", "--keep-going").on(Engine.any()).fails();

        assertThat(stopped.err())
                .contains(
                        "Modusfile:2:5: error:",
                        "exit code 3",
                        "app(\"a\"), app(\"b\")",
                        "first",
                        "\\x1b]0;title\\x07last")
                .doesNotContain("\u001b", "app(\"c\")");
        assertThat(project.read("../images.json")).isEqualTo("from before");
        assertThat(kept.json().findValues("args")).hasToString("[[\"c\"]]");
        assertThat(kept.err()).contains("2 of 3").doesNotContain("\u001b");
    }

    @Test
    void aPlatformWithNoAnswerIsFineIfAnotherHasOne() {
        Project project =
                Project.of("app :- target_platform(_, \"arm64\"), from(\"scratch\"), copy(\"Modusfile\", \"/\").");

        Result some =
                project.build("app", "--platform", "linux/amd64,linux/arm64").succeeds();
        Result none =
                project.build("app", "--platform", "linux/amd64,linux/s390x").fails();

        assertThat(some.json().at("/0/platforms")).hasToString("[\"linux/arm64\"]");
        assertThat(some.err()).contains("no answer on linux/amd64");
        assertThat(none.err()).contains("target_platform");
    }

    @Test
    void theQueryIsSolvedForTheBuildersPlatformNotThisMachines() {
        Project project = Project.of("""
                app(A) :- target_platform(_, A), from("scratch").
                elsewhere :- !target_platform(_, "s390x"), from("scratch").
                """);
        String pretence = "-Dos.arch=s390x";

        Result again = project.build("app(A)")
                .on(Engine.any())
                .env("MODUS_JAVA_OPTS", pretence)
                .succeeds();

        assertThat(again.json().at("/0/args/0").asText())
                .isEqualTo(Platform.host().architecture());
        project.build("elsewhere")
                .on(Engine.any())
                .env("MODUS_JAVA_OPTS", pretence)
                .succeeds();
    }

    @Test
    void ctrlCEndsWith130AndWritesNoJson() {
        Project project = Project.of("app :- from(\"alpine\"), run(\"echo started-$((1+1)); sleep 600 # %s\")."
                .formatted(UUID.randomUUID()));

        try (Running build = project.modus("build", ".", "app", "--json=../images.json")
                .on(Engine.any())
                .start()) {
            Result result = build.awaitOutput("started-2").signal("INT").await().exits(130);

            assertThat(result.err()).contains("interrupted").doesNotContain("\tat ", "error");
        }
        assertThat(project.outside("images.json")).doesNotExist();
        assertThat(project.temp()).isEmptyDirectory();
    }

    @Test
    void aResultThatCannotBeWrittenIsAFailure() {
        Project project = Project.of(FAMILY);

        Result closed = project.shell("exec 3> >(:); wait $!; modus build . 'app(X)' --json >&3")
                .fails();
        Result full = project.modus("build", ".", "app(X)", "--json=/dev/full").fails();

        assertThat(closed.err()).contains("stdout").doesNotContain("\tat ");
        assertThat(full.err()).contains("/dev/full", "No space left");
    }

    @Test
    void lsListsImagesByTheirLiterals() {
        Project project = Project.of(FAMILY + "other :- from(\"scratch\").");
        List<String> digests = project.build("app(X)").succeeds().digests();
        project.build("other").succeeds();

        Result all = project.modus("ls").succeeds();
        Result chosen = project.modus("ls", "app(X), X != \"debug\"", "--json").succeeds();
        Result none = project.modus("ls", "unknown(X)", "--json").succeeds();

        assertThat(all.out().lines().map(line -> line.split(" ", -1)[0]))
                .containsExactly("ANSWER", "app(\"debug\")", "app(\"release\")", "other");
        assertThat(chosen.digests()).containsExactly(digests.get(1));
        assertThat(none.json()).isEmpty();
    }

    @Test
    void runPassesOnStreamsArgumentsAndTheExitCode() {
        Project project = Project.of(FAMILY + "tool :- from(\"alpine\")::set_entrypoint([\"sh\", \"-c\"]).");

        Result result = project.modus("run", ".", "tool", "--", "tr a-z A-Z; echo $0 >&2; exit 7", "--help")
                .stdin("piped\n")
                .on(Engine.any())
                .run()
                .exits(7);
        Result several = project.modus("run", ".", "app(X)").on(Engine.any()).fails();
        Result noEngine = project.modus("run", ".", "tool").fails();

        assertThat(result.out()).isEqualTo("PIPED\n");
        assertThat(result.err()).endsWith("--help\n");
        assertThat(several.err()).contains("app(\"debug\")", "app(\"release\")");
        assertThat(noEngine.err()).contains("Docker engine");
    }

    @Test
    void progressIsRedrawnOnATerminal() {
        Project project = Project.of("""
                app :- from("alpine"), run("echo passing-$((1+1)); sleep 600 # %s").
                """.formatted(UUID.randomUUID()));

        // Each wait is for something to appear on the screen.
        Result result = project.shell("""
                        tmux() { command tmux -S "$TMPDIR/tmux" -f /dev/null "$@"; }
                        await() { until tmux capture-pane -p | grep -q "$1"; do sleep 0.05; done; }
                        trap 'tmux kill-server' EXIT
                        tmux new-session -d -x 60 -y 20 bash -c 'trap : INT; NO_COLOR=1 "$0" build . app; echo "exit $?"; read' "$0"
                        await '| passing-2'
                        tmux capture-pane -p -e
                        tmux send-keys C-c
                        await 'exit 130'
                        tmux capture-pane -p >&2
                        """).needing("tmux").on(Engine.any()).succeeds();

        assertThat(result.out())
                .containsOnlyOnce("[app] run(")
                .contains("1 running")
                .doesNotContain("\u001b");
        assertThat(result.err()).doesNotContain("passing-2", "running");
    }

    private static JsonNode json(Project project, String file) {
        return Io.get(() -> Result.JSON.readTree(project.read(file)));
    }
}
