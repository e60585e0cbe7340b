package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "repl",
        description = "Answer queries one after another, following changes to the file.",
        footer = {"  modus repl .", "", "  Type :help at the prompt."})
final class ReplCommand extends Subcommand {
    @Mixin
    private ProgramOptions source;

    @Mixin
    private QueryOptions solving;

    @Override
    int run(Console console) throws IOException {
        if (ProgramOptions.isStdin(source.modusfile())) {
            throw wrongCall("the queries come from standard input, so the Modusfile cannot");
        }
        ReplSession session = new ReplSession(source, solving, console);
        if (Console.isTerminal(0) && Console.isTerminal(1)) {
            ReplTerminal.run(session, console);
            return 0;
        }
        BufferedReader lines = new BufferedReader(new InputStreamReader(console.in(), UTF_8));
        for (String line = lines.readLine(); line != null && session.answer(line); ) {
            line = lines.readLine();
        }
        session.finish();
        return 0;
    }
}
