package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import org.junit.jupiter.api.Test;

/** The terminal, variables, ports and volumes of {@code modus run}. */
class RunCommandIT {
    private final Backend backend = new Backend("buildkit", Engine.any());
    private final Project project = Project.of(
                    "app :- from(\"%s\")::set_env(\"PS1\", \"app> \")::set_env(\"OLD\", \"image\")."
                            .formatted(backend.engine().base("alpine")))
            .file("site/page", "hello\n");

    @Test
    void aTerminalGetsKeysSizesVariablesPortsAndVolumes() {
        String mark = "/" + UUID.randomUUID();
        try (Pane pane = new Pane(
                project,
                backend,
                "MINE=own modus run . app -e A=b=c -e MINE -e OLD -p 127.0.0.1::80 --volume ./site:/srv:ro --volume "
                        + mark + " -- sh")) {
            pane.shows("\napp>");
            pane.enter("echo is $A $MINE ${OLD-unset} $(cat /srv/page) $(stty size); touch /srv/new")
                    .shows("is b=c own unset hello 50 150\n")
                    .shows("Read-only file system");
            assertThat(containers(mark)).containsPattern("127.0.0.1:\\d+->80/tcp");
            pane.resize(40, 120)
                    .enter("until [ \"$(stty size)\" = '40 120' ]; do sleep 0.1; done; echo re''sized")
                    .shows("resized\n");
            pane.enter("stty raw; echo key$((1 + 1)); dd bs=1 count=1 2>/dev/null | od -An -tx1; stty sane")
                    .shows("key2");
            pane.press("C-p").shows(" 10\n");
            pane.enter("exit 7").ends(7);
        }
        assertThat(containers(mark)).isEmpty();
    }

    private String containers(String volume) {
        return backend.engine()
                .docker("ps", "-a", "--filter", "volume=" + volume, "--format", "{{.Names}} {{.Ports}}")
                .succeeds()
                .out();
    }

    @Test
    void ctrlCEndsACommandThatDoesNotHandleIt() {
        try (Pane pane =
                new Pane(project, backend, "modus run -q . app -- awk 'BEGIN { print \"waiting\"; getline }'")) {
            pane.shows("waiting").press("C-c").ends(130);
        }
    }

    @Test
    void aRedirectedStreamKeepsTheBytesAndTheStreamsApart() {
        try (Pane pane =
                new Pane(project, backend, "modus run -q . app -- sh -c 'echo out $1; echo err >&2' sh -p >out")) {
            assertThat(pane.ends(0).text()).startsWith("err\n");
        }
        assertThat(project.read("out")).isEqualTo("out -p\n");
    }
}
