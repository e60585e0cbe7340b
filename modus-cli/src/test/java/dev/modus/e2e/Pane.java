package dev.modus.e2e;

import java.nio.file.Path;

/** A script in a real terminal: the one pane of a tmux server of its own. */
final class Pane implements AutoCloseable {
    /** The trap keeps the script alive through a Ctrl-C that is meant for Modus. */
    private static final String PRELUDE = """
            trap : INT
            modus() {
              before=$(stty -g)
              "$0" "$@"
              code=$?
              [ "$before" = "$(stty -g)" ] && modes=restored || modes=changed
              echo "modus ended with $code, terminal $modes" >/dev/tty
            }
            """;

    private final Path socket = Io.tempDir().resolve("tmux");

    /** Starts a bash script in the project's folder, in which {@code modus} is the real command. */
    Pane(Project project, Backend backend, String script) {
        project.shell("tmux -S \"$1\" -f /dev/null new-session -d -x 150 -y 50 bash -c \"$2\" \"$0\"")
                .args(socket, PRELUDE + script + "\nread")
                .needing("tmux")
                .on(backend.engine())
                .env("MODUS_BACKEND", backend.name())
                .env("NO_COLOR", "1")
                .succeeds();
    }

    private String tmux(Object... args) {
        return Command.of("tmux", "-S", socket).args(args).succeeds().out();
    }

    /** All that was printed, with wrapped lines joined and no spaces at their ends. */
    String text() {
        return tmux("capture-pane", "-p", "-J", "-S", "-").replaceAll(" +\n", "\n");
    }

    /** Waits for the text, and fails if Modus has ended without it. */
    Pane shows(String wanted) {
        Io.await(() -> wanted + " in\n" + text(), () -> {
            String text = text();
            if (!text.contains(wanted) && text.contains("modus ended with")) {
                throw new AssertionError("ended without " + wanted + ":\n" + text);
            }
            return text.contains(wanted);
        });
        return this;
    }

    /** Waits until Modus has ended with that exit code, and has left the terminal as it found it. */
    Pane ends(int code) {
        return shows("modus ended with " + code + ", terminal restored");
    }

    Pane enter(String line) {
        tmux("send-keys", "-l", line + "\r");
        return this;
    }

    /** Presses a key by tmux's name for it, such as {@code C-c}. */
    Pane press(String key) {
        tmux("send-keys", key);
        return this;
    }

    Pane resize(int rows, int columns) {
        tmux("resize-window", "-x", columns, "-y", rows);
        return this;
    }

    void signalModus(String signal) {
        ProcessHandle script = ProcessHandle.of(
                        Long.parseLong(tmux("display", "-p", "#{pane_pid}").strip()))
                .orElseThrow();
        Running.signal(signal, script.children().findFirst().orElseThrow().pid());
    }

    @Override
    public void close() {
        Command.of("tmux", "-S", socket, "kill-server").run();
    }
}
