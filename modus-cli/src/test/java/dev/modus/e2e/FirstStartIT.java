package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the launcher shows while it builds the jar. A script stands in for Maven; {@link LauncherIT} runs the real one. */
class FirstStartIT {
    private static final String DOWNLOADING = """
            echo $$ >pid
            echo '[INFO] Downloaded from central: https://example.com/a.pom'
            echo '[INFO] Downloaded from central: https://example.com/a.jar'
            echo '[INFO] --- compiler:3.13.0:compile (default-compile) @ modus-core ---'
            exec sleep 600
            """;

    private final Project checkout = new Project()
            .file("modus", Io.get(() -> Files.readString(Checkout.LAUNCHER)), "rwxr-xr-x")
            .file("modus-cli/pom.xml", "");

    private Command with(String maven, String script) {
        return checkout.file("bin/mvn", "#!/bin/sh\n" + maven, "rwxr-xr-x")
                .shell("PATH=$PWD/bin:$PATH\n" + script)
                .env("MODUS_JAR", null);
    }

    private void assertCleanedUp() {
        assertThat(ProcessHandle.of(Long.parseLong(checkout.read("pid").strip())))
                .isEmpty();
        assertThat(Files.exists(checkout.path("modus-cli/target/build.lock"), LinkOption.NOFOLLOW_LINKS))
                .isFalse();
    }

    @Test
    void aLogGetsLinesAndASignalStopsMaven() {
        try (Running modus = with(DOWNLOADING, "exec ./modus --version").start()) {
            Result result = modus.awaitOutput("s: 2 files downloaded, at modus-core\n")
                    .signal("TERM")
                    .await();

            assertThat(result.exits(143).out()).isEmpty();
            assertThat(result.err()).contains("can take minutes", "interrupted").doesNotContain("\r", "\u001b");
            assertCleanedUp();
        }
    }

    @Test
    void aTerminalGetsOneLineWhichCtrlCRemoves() {
        Result result = with(DOWNLOADING, """
                        tmux() { command tmux -S "$TMPDIR/tmux" -f /dev/null "$@"; }
                        await() { until tmux capture-pane -p | grep -q "$1"; do sleep 0.1; done; }
                        trap 'tmux kill-server' EXIT
                        tmux new-session -d -x 100 -y 20 bash -c 'trap : INT; ./modus --version >out; echo "exit $?"; read'
                        await '2 files downloaded'
                        tmux send-keys C-c
                        await 'exit 130'
                        tmux capture-pane -p
                        """).needing("tmux").succeeds();

        assertThat(result.out()).contains("interrupted").doesNotContain("files downloaded");
        assertThat(checkout.read("out")).isEmpty();
        assertCleanedUp();
    }

    @Test
    void withJsonProgressEvenMavensErrorsAreEvents() {
        Result result = with(
                        "printf '%s\\n' '[INFO] noise' '[ERROR] no \"C:\\jdk\"\there'; exit 1",
                        "./modus build . app --progress json")
                .fails();

        List<JsonNode> events = result.err()
                .lines()
                .map(line -> Io.get(() -> Result.JSON.readTree(line)))
                .toList();
        assertThat(events)
                .map(event -> event.path("text").asText())
                .endsWith("[ERROR] no \"C:\\jdk\" here", "error: Modus could not be built")
                .doesNotContain("[INFO] noise");
    }
}
