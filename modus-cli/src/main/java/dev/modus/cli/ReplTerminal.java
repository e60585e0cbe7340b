package dev.modus.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The REPL's prompt: line editing, history, completion and Ctrl-C. */
final class ReplTerminal {
    private ReplTerminal() {}

    static void run(ReplSession session, Console console) throws IOException {
        try (Terminal terminal =
                TerminalBuilder.builder().system(true).dumb(true).build()) {
            terminal.handle(Terminal.Signal.INT, signal -> session.cancel());
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .parser(new NameParser())
                    .completer((unused, line, candidates) -> complete(session, line, candidates))
                    .variable(LineReader.HISTORY_FILE, historyFile(console.environment()))
                    // Otherwise `!` would recall history and backslashes would vanish.
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .build();
            console.err().println("Type a goal, or :help.");
            for (boolean going = true; going; ) {
                try {
                    going = session.answer(reader.readLine(session.isContinuing() ? "   " : "?- "));
                } catch (UserInterruptException lineAbandoned) {
                    session.abandon();
                } catch (EndOfFileException end) {
                    going = false;
                }
            }
        }
    }

    private static void complete(ReplSession session, ParsedLine line, List<Candidate> candidates) {
        String before = line.line().substring(0, line.cursor() - line.wordCursor());
        Collection<String> names = before.equals(":")
                ? ReplSession.COMMANDS.stream()
                        .map(command -> command.substring(1))
                        .toList()
                : before.endsWith("::")
                        ? session.program().operatorNames()
                        : session.program().predicateNames();
        names.forEach(name -> candidates.add(new Candidate(name, name, null, null, null, null, before.equals(":"))));
    }

    private static Path historyFile(Map<String, String> environment) {
        String state = environment.getOrDefault("XDG_STATE_HOME", "");
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        return (state.isEmpty() ? Path.of(home, ".local/state") : Path.of(state)).resolve("modus/history");
    }

    /** Cuts a line into names, so that completion works after a parenthesis or a comma. */
    private static final class NameParser extends DefaultParser {
        NameParser() {
            setEscapeChars((char[]) null);
            setQuoteChars(new char[0]);
        }

        @Override
        public boolean isDelimiterChar(CharSequence line, int position) {
            char c = line.charAt(position);
            return !Character.isLetterOrDigit(c) && c != '_' && c != '-';
        }
    }
}
