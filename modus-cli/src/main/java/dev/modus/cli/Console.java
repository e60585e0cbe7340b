package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.cli.flags.ProgressFlags;
import dev.modus.cli.github.Annotations;
import dev.modus.cli.terminal.EventStream;
import dev.modus.internal.transport.net.LoggedEnvironment;
import dev.modus.internal.transport.net.RequestLog;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.DiagnosticRenderer;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The streams and the environment that a command runs with.
 *
 * @param out for results only. Unlike {@link System#out}, it reports a failure to write.
 * @param err for everything else
 * @param terminal whether {@code err} is a terminal that can move its cursor
 * @param events with {@code --progress json}, the stream that everything on {@code err} becomes an event of
 * @param annotations under GitHub Actions, where errors and warnings are repeated
 */
record Console(
        InputStream in,
        Writer out,
        PrintWriter err,
        Map<String, String> environment,
        boolean terminal,
        @Nullable EventStream events,
        @Nullable Annotations annotations) {
    private static final int BUFFER_CHARS = 1 << 16;

    Console {
        out = out instanceof ResultWriter ? out : new ResultWriter(out);
    }

    Console(InputStream in, Writer out, PrintWriter err, Map<String, String> environment, boolean terminal) {
        this(in, out, err, environment, terminal, null, null);
    }

    static Console ofProcess() {
        Map<String, String> environment = System.getenv();
        return new Console(
                System.in,
                new BufferedWriter(
                        new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), BUFFER_CHARS),
                new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                environment,
                !environment.getOrDefault("TERM", "").equals("dumb") && isTerminal(2));
    }

    /** Whether one stream is a terminal. This asks Linux, because Java only reports on stdin and stdout together. */
    @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 have a console for pipes too; this is only the fallback.
    static boolean isTerminal(int descriptor) {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty") || device.equals("/dev/console");
        } catch (IOException | UnsupportedOperationException noProc) {
            return System.console() != null;
        }
    }

    /** Returns this console with stderr in the form that its reader needs: a program, GitHub's runner, or a person. */
    Console forReaderOf(List<String> args) {
        if (ProgressFlags.asksForJson(args)) {
            EventStream stream = new EventStream(err);
            return new Console(in, out, stream.messages(), environment, false, stream, null);
        } else if (inGitHubActions()) {
            Annotations runner = new Annotations(err, environment);
            return new Console(in, out, runner.guarded(), environment, terminal, null, runner);
        }
        return this;
    }

    boolean inGitHubActions() {
        return environment.getOrDefault("GITHUB_ACTIONS", "").equals("true");
    }

    /** This console with each request shown. It counts as no terminal, since a live display would erase the lines. */
    Console debugging() {
        RequestLog log = line -> err.println("debug: " + Text.printable(line));
        return new Console(in, out, err, new LoggedEnvironment(environment, log), false, events, annotations);
    }

    boolean colour() {
        return terminal && environment.getOrDefault("NO_COLOR", "").isEmpty();
    }

    void report(Diagnostic diagnostic) {
        if (events != null) {
            events.diagnostic(diagnostic);
        } else {
            err.println((colour() ? DiagnosticRenderer.COLOURED : DiagnosticRenderer.PLAIN).render(diagnostic));
            annotate(diagnostic);
        }
    }

    /** Shows a diagnostic on its line in GitHub, if the command runs there. {@link #report} does that too. */
    void annotate(Diagnostic diagnostic) {
        if (annotations != null) {
            annotations.write(diagnostic);
        }
    }

    /** Prints a line of results at once, so that it keeps its place among the messages. */
    void printLine(String line) throws IOException {
        print(line + "\n");
    }

    void print(String text) throws IOException {
        out.write(text);
        out.flush();
    }

    /** Prints text that is neither a result nor a diagnostic. */
    void inform(String text) {
        err.print(Text.withoutCredentials(text));
        err.flush();
    }
}
