package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a build of a matrix that fails shows: on a terminal, as events, and in the logs that it keeps. */
class ProgressIT {
    @Test
    void aTerminalTellsTheRowsApartAndCountsTheAnswers() {
        Project project = Project.of("""
                job("ok", "true"). job("broken", "echo the-real-$((0+1)); seq 50; exit 3"). job("slow", "sleep 600").
                builder(Distro, Mode) :- job(Mode, Command), from("alpine"), run(f"set -eu; : %s; ${Command}").
                app(Mode) :- builder("debian", Mode)::set_cmd(["sh"]).
                """.formatted(UUID.randomUUID()));

        Result result = project.shell("""
                        tmux() { command tmux -S "$TMPDIR/tmux" -f /dev/null "$@"; }
                        await() { until tmux capture-pane -p | grep -q "$1"; do sleep 0.1; done; }
                        trap 'tmux kill-server' EXIT
                        tmux new-session -d -x 72 -y 30 bash -c 'trap : INT; "$0" build . "app(M)" --keep-going; echo "exit $?"; read' "$0"
                        until screen=$(tmux capture-pane -p -J) && [[ $screen == *'1 done, 1 running, 1 failed'*'=>'*slow*steps:* ]]; do sleep 0.1; done
                        echo "$screen"
                        tmux send-keys C-c
                        await 'exit 130'
                        tmux capture-pane -p -J >&2
                        """).needing("tmux").on(Engine.any()).succeeds();

        assertThat(result.out())
                .containsPattern("done +\\S+ \\[builder\\(\"debian\", _\\)] from")
                .containsPattern("=> +\\S+ \\[builder\\(\"debian\", \"slow\"\\)] run");
        assertThat(result.err())
                .containsPattern("failed +\\S+ \\[builder\\(\"debian\", \"broken\"\\)] run")
                .contains("3 images: 1 done, 1 cancelled, 1 failed")
                .doesNotContain("running");
        assertThat(log(result.err(), "log: ")).contains("the-real-1", "50");
    }

    @ParameterizedTest
    @ValueSource(strings = {"buildkit", "docker"})
    void eventsAndLogsHaveAllThatAStepPrintedButItsSecret(String builder) {
        Project project = Project.of("""
                        app("ok") :- from("alpine"), run("echo fine %s").
                        app("merged") :- from("alpine"), (run("head -c 5 /key; sleep 0.2; tail -c +6 /key; echo"),
                            run("seq 100; echo ${PATH:+expanded}; exit 3")::expand)::merge::with_secret("key", "/key").
                        """.formatted(UUID.randomUUID())).file("key", "correct-horse");

        Result result = new Backend(builder, Engine.any())
                .build(project, "app(X)", "--keep-going", "--progress", "json", "--secret", "id=key,src=key")
                .fails();

        List<JsonNode> events = result.err()
                .lines()
                .map(line -> Io.get(() -> Result.JSON.readTree(line)))
                .toList();
        assertThat(of(events, "built"))
                .map(event -> event.path("answer").asText())
                .containsExactly("app(\"ok\")");
        assertThat(of(events, "end").get(0).toString()).endsWith("\"done\":1,\"failed\":1,\"cancelled\":0}");
        List<String> log = log(of(events, "diagnostic").get(0).path("text").asText(), "its whole output is in ");
        assertThat(log)
                .contains("****", "expanded")
                .containsSequence(IntStream.rangeClosed(1, 100)
                        .mapToObj(Integer::toString)
                        .toList());
        assertThat(log + result.err()).doesNotContain("horse");
        assertThat(project.outside("cache/modus/logs").toFile().list()).hasSize(1);
        assertThat(result.json()).hasSize(1);
    }

    @Test
    void underGitHubActionsAStepGivesNoCommandsAndClippingIsNamed() {
        Project project = Project.of("""
                app :- from("alpine"),
                    run("printf '::warning::a\\\\r::warning::b\\\\n ##[warning]c\\\\n'; yes $(printf %01000d 1) | head -n 3000; exit 1").
                """);

        Result result = new Backend("buildkit", Engine.any())
                .build(project, "app")
                .env("GITHUB_ACTIONS", "true")
                .env("GITHUB_WORKSPACE", project.dir())
                .fails();

        assertThat(result.err().lines().filter(line -> line.strip().startsWith("::") || line.contains("##[")))
                .singleElement()
                .asString()
                .startsWith("::error file=Modusfile,line=2,col=5,")
                .hasSizeLessThan(4500);
        assertThat(result.out()).isEmpty();
        assertThat(log(result.err(), "which BuildKit clipped, is in "))
                .contains("::warning::b")
                .anyMatch(line -> line.startsWith("# BuildKit clipped this output"));
    }

    private static List<JsonNode> of(List<JsonNode> events, String type) {
        return events.stream()
                .filter(event -> event.path("event").asText().equals(type))
                .toList();
    }

    /** Reads the log whose path follows the words. */
    private static List<String> log(String text, String words) {
        String path = Pattern.compile(words + "(\\S+\\.log)")
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError("no log is named in:\n" + text))
                .group(1);
        return Io.get(() -> Files.readAllLines(Path.of(path)));
    }
}
