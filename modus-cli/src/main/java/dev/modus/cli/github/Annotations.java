package dev.modus.cli.github;

import dev.modus.cli.terminal.Humanize;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes errors and warnings as workflow commands, which GitHub shows on the lines of a pull request. */
public final class Annotations {
    // The runner cuts a message after 4096 characters, and the end of a step's output matters most.
    private static final int MAX_MESSAGE = 4000;

    private final CommandGuard out;
    private final Path workspace;

    /** The runner reads commands from both streams. They go to stderr, which leaves stdout to the results. */
    public Annotations(PrintWriter err, Map<String, String> environment) {
        this.out = new CommandGuard(err);
        this.workspace = Path.of(environment.getOrDefault("GITHUB_WORKSPACE", ""));
    }

    /** Returns the same stream for all other text, none of which can act as a command. */
    public PrintWriter guarded() {
        return new PrintWriter(out, true);
    }

    public void write(Diagnostic diagnostic) {
        if (diagnostic.severity() == Diagnostic.Severity.NOTICE) {
            return;
        }
        Span span = diagnostic.span();
        String file = span == null ? null : inWorkspace(span.source().name());
        String properties = span == null || file == null ? "" : " " + place(file, span);
        String message = (span != null && file == null ? span + ": " : "") + message(diagnostic);
        String shown = message.lines().map(Text::printable).collect(Collectors.joining("\n"));
        try {
            out.command("::" + diagnostic.severity() + properties + "::"
                    + escaped(Humanize.clipMiddle(shown, MAX_MESSAGE)).replace("##[", "## ["));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String message(Diagnostic diagnostic) {
        StringBuilder text = new StringBuilder(diagnostic.message());
        for (Diagnostic.Note note : diagnostic.notes()) {
            text.append('\n')
                    .append(note.span() == null ? "" : note.span() + ": ")
                    .append(note.message());
        }
        return text + (diagnostic.help() == null ? "" : "\nhelp: " + diagnostic.help());
    }

    /** GitHub includes the last column in the place, and takes columns only within one line. */
    private static String place(String file, Span span) {
        int lastOffset =
                span.end() > span.start() ? span.source().text().offsetByCodePoints(span.end(), -1) : span.end();
        Span last = span.source().span(lastOffset, lastOffset);
        return "file=" + escaped(file).replace(":", "%3A").replace(",", "%2C") + ",line=" + span.line()
                + (last.line() == span.line()
                        ? ",col=" + span.column() + ",endColumn=" + last.column()
                        : ",endLine=" + last.line());
    }

    /** Returns a source's path from the workspace; null for a file outside it, or for a source that is no file. */
    private @Nullable String inWorkspace(String name) {
        try {
            Path file = Path.of(name).toRealPath();
            Path root = workspace.toRealPath();
            return Files.isRegularFile(file) && file.startsWith(root)
                    ? root.relativize(file)
                            .toString()
                            .replace(file.getFileSystem().getSeparator(), "/")
                    : null;
        } catch (IOException | InvalidPathException noFile) {
            return null;
        }
    }

    private static String escaped(String text) {
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
    }
}
