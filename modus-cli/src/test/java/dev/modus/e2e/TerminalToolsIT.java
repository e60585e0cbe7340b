package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The commands that need no builder, with the real programs that users put around them. */
class TerminalToolsIT {
    @Test
    void graphvizDrawsHostileTextAsText() {
        Project project = Project.of("""
                v("\\"]; evil -> node [label=\\"\\\\N &lt; $(id)\\n").
                app(V) :- v(V), from("x"), (run(V), from("y")::copy(V, V))::merge, run("%s").
                """.formatted("long ".repeat(5000)));
        for (String command : List.of("plan", "proof")) {
            String graph =
                    project.modus(command, ".", "app(V)", "--graph").succeeds().out();
            Result drawn = Command.of("dot", "-Tsvg").stdin(graph).succeeds();
            assertThat(drawn.err()).isEmpty();
            assertThat(drawn.out()).contains("\\N &amp;lt; $(id)").doesNotContain("<title>evil");
        }
    }

    @Test
    void aModusfileCanComeFromAPipe() {
        Project project = Project.of("")
                .file("a", "\uFEFF:- include(\"c\").\n")
                .file("b", "\uFEFFp(X) :- q(X).\n")
                .file("c", "q(\"1\").");
        assertThat(project.shell("modus query . 'p(X)' -f <(cat a b)")
                        .succeeds()
                        .out())
                .isEqualTo("X = \"1\"\n");
    }

    @Test
    void theReplCompletesRecallsReloadsAndSurvivesCtrlC() {
        Project project =
                Project.of("flavour(\"old\").\nendless :- number_between(\"1\", \"1e30\", N), N = f\"x${_}\".\n");
        Path socket = project.outside("tmux");
        project.shell(
                        "tmux -S " + socket
                                + " new-session -d -x 120 -y 60 \"$0\" repl . --max-steps 99999999999 --max-string-length 99999999999")
                .env("XDG_STATE_HOME", project.outside("state"))
                .succeeds();
        try {
            Screen screen = new Screen(socket).shows("?-");
            screen.type("true, flav", "Tab").shows("true, flavour");
            screen.type("(X)", "Enter").shows("X = \"old\"");

            screen.type("endless", "Enter").shows("?- endless\n");
            // Ctrl-C at the prompt only clears the line, so it does no harm if it comes before the query has started.
            Io.await(screen::text, () -> screen.type("C-c").text().contains("the query was cancelled"));

            project.file("Modusfile", "flavour(\"newer\").\n");
            screen.type("Up", "Up", "Enter").shows("X = \"newer\"");
        } finally {
            Command.of("tmux", "-S", socket, "kill-server").run();
        }
        assertThat(project.outside("state/modus/history")).content().contains("flavour(X)");
    }

    private record Screen(Path socket) {
        Screen type(String... keys) {
            Command.of("tmux", "-S", socket, "send-keys", List.of(keys)).succeeds();
            return this;
        }

        String text() {
            return Command.of("tmux", "-S", socket, "capture-pane", "-p")
                    .succeeds()
                    .out();
        }

        Screen shows(String wanted) {
            Io.await(() -> wanted + " on:\n" + text(), () -> text().contains(wanted));
            return this;
        }
    }
}
